// The tokens of the Wolfram Language that nest or depend on what follows.

#include "tree_sitter/parser.h"

enum Token { COMMENT, TERMINATOR, REPLACE_ALL, UNSET, ERROR_SENTINEL };

static bool scan_comment(TSLexer *lexer) {
  lexer->advance(lexer, false);
  if (lexer->lookahead != '*') return false;
  lexer->advance(lexer, false);
  for (unsigned depth = 1; depth > 0;) {
    if (lexer->eof(lexer)) return false;
    int32_t c = lexer->lookahead;
    lexer->advance(lexer, false);
    if ((c == '(' && lexer->lookahead == '*') || (c == '*' && lexer->lookahead == ')')) {
      depth += c == '(' ? 1 : -1;
      lexer->advance(lexer, false);
    }
  }
  lexer->result_symbol = COMMENT;
  return true;
}

// `/.` and `=.` are operators unless the dot starts a number, as in x/.5.
static bool scan_dotted(TSLexer *lexer, enum Token token) {
  lexer->advance(lexer, false);
  while (token == UNSET && lexer->lookahead == ' ') lexer->advance(lexer, false);
  if (lexer->lookahead != '.') return false;
  lexer->advance(lexer, false);
  lexer->result_symbol = token;
  return lexer->lookahead < '0' || lexer->lookahead > '9';
}

bool tree_sitter_wolfram_external_scanner_scan(void *payload, TSLexer *lexer, const bool *valid) {
  (void)payload;
  for (;; lexer->advance(lexer, true)) {
    int32_t c = lexer->lookahead;
    // A line break ends an expression only outside brackets, and if it is complete.
    if (valid[TERMINATOR] && (c == '\n' || (lexer->eof(lexer) && !valid[ERROR_SENTINEL]))) {
      if (c == '\n') lexer->advance(lexer, false);
      lexer->result_symbol = TERMINATOR;
      return true;
    }
    if (c != ' ' && c != '\t' && c != '\r' && c != '\n' && c != '\f' && c != 0xA0 && c != 0xFEFF) break;
  }
  switch (lexer->lookahead) {
  case '(': return scan_comment(lexer);
  case '/': return valid[REPLACE_ALL] && scan_dotted(lexer, REPLACE_ALL);
  case '=': return valid[UNSET] && scan_dotted(lexer, UNSET);
  default: return false;
  }
}

void *tree_sitter_wolfram_external_scanner_create(void) { return NULL; }

void tree_sitter_wolfram_external_scanner_destroy(void *payload) { (void)payload; }

unsigned tree_sitter_wolfram_external_scanner_serialize(void *payload, char *buffer) {
  (void)payload, (void)buffer;
  return 0;
}

void tree_sitter_wolfram_external_scanner_deserialize(void *payload, const char *buffer, unsigned length) {
  (void)payload, (void)buffer, (void)length;
}
