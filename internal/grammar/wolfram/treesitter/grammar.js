// The input syntax of the Wolfram Language.

const named = require('./operators');

// Loosest first. The numbers are negative so that continuing a flat list,
// which has precedence 0, always wins over closing it.
const PREC = Object.fromEntries([
  'put', 'assignment', 'postfix', 'function', 'update', 'replace', 'rule', 'twoWayRule', 'condition',
  'stringExpression', 'colon', 'alternatives', 'repeated', 'implies', 'or', 'xor', 'and', 'not', 'relation',
  'same', 'comparison', 'span', 'union', 'sum', 'circlePlus', 'product', 'circleTimes', 'unary', 'dot', 'cross',
  'nonCommutative', 'root', 'power', 'stringJoin', 'derivative', 'factorial', 'map', 'infix', 'prefix',
  'composition', 'preIncrement', 'increment', 'call', 'patternTest', 'message',
].map((name, i, all) => [name, i - all.length]));

const RESERVED = Object.values(named).flat();
const hex = code => code.toString(16).padStart(4, '0');

/** Matches any run of letters but the given words. */
function except(words) {
  const firsts = [...new Set(words.filter(Boolean).map(word => word[0]))];
  const others = [...'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789'].filter(c => !firsts.includes(c));
  const rests = firsts.map(c => c + except(words.filter(word => word[0] === c).map(word => word.slice(1))));
  return `(${[`[${others.join('')}][A-Za-z0-9]*`, ...rests].join('|')})${words.includes('') ? '' : '?'}`;
}

const LETTER = [
  '[A-Za-z$]',
  `[^\\x00-\\x7f\\uFEFF${RESERVED.map(([, code]) => `\\u${hex(code)}`).join('')}]`,
  `\\\\\\[${except(RESERVED.map(([name]) => name))}\\]`,
  String.raw`\\:[0-9a-fA-F]{4}|\\\|[0-9a-fA-F]{6}|\\\.[0-9a-fA-F]{2}`,
].join('|');
const SYMBOL = `\`?(${LETTER})(${LETTER}|[0-9]|\`(${LETTER}))*`;

const JOIN = String.raw`\\\r?\n[ \t]*`;
const DIGITS = `[0-9]([0-9]|${JOIN}[0-9])*`;
const DECIMAL = `(${DIGITS}(\\.((${JOIN})?${DIGITS})?)?|\\.${DIGITS})`;
const NUMBER = `(${DECIMAL}|[0-9]+\\^\\^[0-9A-Za-z]*\\.?[0-9A-Za-z]*)(\`(${DECIMAL})?|\`\`[-+]?${DECIMAL})?(\\*\\^[-+]?[0-9]+)?`;
const STRING = String.raw`"([^"\\]|\\[^\x00])*"`;
const FILE = `(${STRING}|[A-Za-z0-9$\`/.\\\\!_:*~?-]+)`;

/** One token for all spellings of a group of named operators. */
function spelled(group) {
  return new RegExp(named[group].map(([name, code]) => `\\\\\\[${name}\\]|\\u${hex(code)}|\\\\:${hex(code)}`).join('|'));
}

// Where an operand has just ended, `-` subtracts and does not start an
// implicit factor. A string token wins over a pattern of the same text, so
// the prefix operators are patterns.
function prefixed(text) {
  return alias(new RegExp(text.replace(/\+/g, '\\+')), text);
}

module.exports = grammar({
  name: 'wolfram',

  externals: $ => [$.comment, $._terminator, $._replace_all, $._unset, $._error_sentinel],

  extras: $ => [/[\s\uFEFF]/, /\\\r?\n/, spelled('blank'), $.comment],

  inline: $ => [$._statement],

  rules: {
    program: $ => seq(optional($.shebang), repeat(seq($._statement, $._terminator))),
    shebang: _ => /#![^\r\n]*/,

    _statement: $ => choice($.compound, $._expression, alias($.open_span, $.span)),
    compound: $ => seq($._expression, repeat1(seq(';', optional($._expression)))),
    open_span: $ => choice(
      prec(PREC.span, seq($._expression, choice(';;', ';;;;'))),
      prec(PREC.span, choice(prefixed(';;'), prefixed(';;;;'))),
    ),

    _expression: $ => choice(
      $.symbol, $.number, $.string, $.pattern, $.slot, $.out, $.get, $.repeated_number,
      $.parenthesized, $.list, $.association, $.bracketed, $.call, $.part, $.message_name,
      $.sum, $.product, $.unary, $.power, $.comparison, $.span,
      $.assignment, $.unset, $.rule, $.function, $.binary, $.infix, $.prefix, $.postfix, $.put,
    ),

    parenthesized: $ => seq('(', $._statement, ')'),
    list: $ => seq('{', items($), '}'),
    association: $ => seq(choice('<|', op($, 'openAssociation')), items($), choice('|>', op($, 'closeAssociation'))),
    bracketed: $ => seq(op($, 'openGroup'), items($), op($, 'closeGroup')),
    call: $ => prec(PREC.call, seq(field('head', $._expression), '[', items($), ']')),
    part: $ => prec(PREC.call, seq(
      field('head', $._expression),
      choice(seq('[[', items($), ']', ']'), seq(op($, 'openPart'), items($), op($, 'closePart'))),
    )),
    message_name: $ => prec(PREC.message, seq($._expression, alias(new RegExp(`::([A-Za-z0-9$]+|${STRING})`), $.tag))),

    // Flat lists: a tree as deep as the sum is long would overflow the C stack.
    sum: $ => flat($, PREC.sum, choice('+', '-', alias(spelled('minus'), '-'))),
    product: $ => flat($, PREC.product, optional(choice('*', '/', alias(spelled('times'), '*'), alias(spelled('divide'), '/')))),
    comparison: $ => flat($, PREC.comparison, choice('==', '!=', '<', '<=', '>', '>=', op($, 'comparison'))),

    unary: $ => prec(PREC.unary, seq(choice(prefixed('-'), prefixed('+'), alias(new RegExp(`(${spelled('minus').source})`), '-')), $._expression)),
    power: $ => prec.right(PREC.power, seq($._expression, '^', $._expression)),
    span: $ => choice(
      prec.left(PREC.span, seq($._expression, choice(';;', ';;;;'), $._expression)),
      prec.left(PREC.span, seq(choice(prefixed(';;'), prefixed(';;;;')), $._expression)),
    ),
    assignment: $ => sides($, prec.right, PREC.assignment, choice('=', ':=', '^=', '^:=', '/:')),
    unset: $ => prec(PREC.assignment, seq(field('left', $._expression), alias($._unset, '=.'))),
    rule: $ => sides($, prec.right, PREC.rule, choice('->', ':>', op($, 'rule'))),
    function: $ => choice(
      prec(PREC.function, seq($._expression, '&')),
      sides($, prec.right, PREC.assignment, choice('|->', op($, 'function'))),
    ),
    put: $ => prec(PREC.put, seq($._expression, alias(new RegExp(`>>>?\\s*${FILE}`), $.file))),
    infix: $ => prec.left(PREC.infix, seq($._expression, '~', $._expression, '~', $._expression)),

    binary: $ => choice(
      ...[
        [PREC.postfix, '//'],
        [PREC.replace, alias($._replace_all, '/.'), '//.'],
        [PREC.condition, '/;'],
        [PREC.stringExpression, '~~'],
        [PREC.colon, ':'],
        [PREC.alternatives, '|'],
        [PREC.or, '||', op($, 'or')],
        [PREC.xor, op($, 'xor')],
        [PREC.and, '&&', op($, 'and')],
        [PREC.relation, op($, 'relation')],
        [PREC.same, '===', '=!='],
        [PREC.union, op($, 'union'), op($, 'plusMinus')],
        [PREC.circlePlus, op($, 'circlePlus')],
        [PREC.circleTimes, op($, 'circleTimes')],
        [PREC.dot, '.'],
        [PREC.cross, op($, 'cross')],
        [PREC.nonCommutative, '**'],
        [PREC.stringJoin, '<>'],
        [PREC.composition, '@*', '/*'],
        [PREC.patternTest, '?'],
      ].map(([level, ...operators]) => sides($, prec.left, level, anyOf(operators))),
      ...[
        [PREC.update, '+=', '-=', '*=', '/=', '//='],
        [PREC.twoWayRule, '<->', op($, 'twoWayRule')],
        [PREC.implies, op($, 'implies')],
        [PREC.map, '/@', '//@', '@@', '@@@'],
        [PREC.prefix, '@'],
      ].map(([level, ...operators]) => sides($, prec.right, level, anyOf(operators))),
    ),

    prefix: $ => choice(
      prec(PREC.not, seq(choice(prefixed('!'), op($, 'not')), $._expression)),
      prec(PREC.preIncrement, seq(choice(prefixed('++'), prefixed('--')), $._expression)),
      prec(PREC.root, seq(op($, 'root'), $._expression)),
    ),
    postfix: $ => choice(
      prec(PREC.repeated, seq($._expression, choice('..', '...'))),
      prec(PREC.derivative, seq($._expression, "'")),
      prec(PREC.factorial, seq($._expression, choice('!', '!!', op($, 'postfix')))),
      prec(PREC.increment, seq($._expression, choice('++', '--'))),
    ),

    symbol: _ => new RegExp(SYMBOL),
    number: _ => new RegExp(NUMBER),
    repeated_number: _ => /[0-9]+\.\.\.?/,
    string: _ => new RegExp(STRING),
    pattern: _ => new RegExp(`(${SYMBOL})?(_{1,3}(${SYMBOL})?|_\\.)`),
    slot: _ => new RegExp(`##?[0-9]*|#([A-Za-z$][A-Za-z0-9$]*|${STRING})`),
    out: _ => /%+|%[0-9]+/,
    get: _ => new RegExp(`<<\\s*${FILE}`),
  },
});

function op($, group) {
  return alias(spelled(group), $.named_operator);
}

function anyOf(operators) {
  return operators.length > 1 ? choice(...operators) : operators[0];
}

function items($) {
  return seq(optional($._statement), repeat(seq(',', optional($._statement))));
}

function flat($, level, operator) {
  return prec.right(level, seq($._expression, repeat1(prec.left(level, seq(operator, $._expression)))));
}

function sides($, associate, level, operator) {
  return associate(level, seq(field('left', $._expression), field('operator', operator), field('right', $._expression)));
}
