// The operators of the Wolfram Language that have named characters, each as
// [name, code point]. Every other named character counts as a letter.

module.exports = {
  times: [['Times', 0xD7], ['InvisibleTimes', 0x2062]],
  divide: [['Divide', 0xF7]],
  minus: [['Minus', 0x2212]],
  postfix: [['Conjugate', 0xF3C8], ['Transpose', 0xF3C7], ['ConjugateTranspose', 0xF3C9], ['HermitianConjugate', 0xF3CE]],
  root: [['Sqrt', 0x221A], ['CubeRoot', 0x221B], ['Del', 0x2207], ['Square', 0xF520], ['DifferentialD', 0xF74C]],
  cross: [['Cross', 0xF4A0], ['SmallCircle', 0x2218], ['CircleDot', 0x2299], ['TensorProduct', 0xF3DA], ['TensorWedge', 0xF3DB]],
  circleTimes: [['CircleTimes', 0x2297], ['CenterDot', 0xB7], ['Wedge', 0x22C0], ['Vee', 0x22C1], ['Diamond', 0x22C4], ['Backslash', 0x2216]],
  circlePlus: [['CirclePlus', 0x2295], ['CircleMinus', 0x2296], ['Star', 0x22C6], ['Cap', 0x2322], ['Cup', 0x2323]],
  plusMinus: [['PlusMinus', 0xB1], ['MinusPlus', 0x2213]],
  union: [['Union', 0x22C3], ['Intersection', 0x22C2]],
  comparison: [
    ['Equal', 0xF431], ['LongEqual', 0xF7D9], ['NotEqual', 0x2260], ['LessEqual', 0x2264], ['GreaterEqual', 0x2265],
    ['LessSlantEqual', 0x2A7D], ['GreaterSlantEqual', 0x2A7E],
  ],
  relation: [
    ['Element', 0x2208], ['NotElement', 0x2209], ['Subset', 0x2282], ['Superset', 0x2283], ['SubsetEqual', 0x2286],
    ['SupersetEqual', 0x2287], ['Distributed', 0xF3D2], ['Congruent', 0x2261], ['Proportional', 0x221D],
    ['TildeTilde', 0x2248], ['Tilde', 0x223C], ['DirectedEdge', 0xF3D5], ['UndirectedEdge', 0xF3D4],
    ['RightArrow', 0x2192], ['LeftArrow', 0x2190], ['LeftRightArrow', 0x2194], ['LongRightArrow', 0x27F6],
  ],
  not: [['Not', 0xAC]],
  and: [['And', 0x2227], ['Nand', 0x22BC]],
  xor: [['Xor', 0x22BB]],
  or: [['Or', 0x2228], ['Nor', 0x22BD]],
  implies: [['Implies', 0xF523], ['Equivalent', 0x29E6], ['Conditioned', 0xF3D3]],
  rule: [['Rule', 0xF522], ['RuleDelayed', 0xF51F]],
  twoWayRule: [['TwoWayRule', 0xF120]],
  function: [['Function', 0xF4A1]],
  openPart: [['LeftDoubleBracket', 0x301A]],
  closePart: [['RightDoubleBracket', 0x301B]],
  openAssociation: [['LeftAssociation', 0xF113]],
  closeAssociation: [['RightAssociation', 0xF114]],
  openGroup: [['LeftFloor', 0x230A], ['LeftCeiling', 0x2308], ['LeftAngleBracket', 0x2329], ['LeftBracketingBar', 0xF603]],
  closeGroup: [['RightFloor', 0x230B], ['RightCeiling', 0x2309], ['RightAngleBracket', 0x232A], ['RightBracketingBar', 0xF604]],
  blank: [
    ['NonBreakingSpace', 0xA0], ['IndentingNewLine', 0xF3A3], ['InvisibleSpace', 0xF360], ['ThinSpace', 0x2009],
    ['VeryThinSpace', 0x200A], ['MediumSpace', 0x205F], ['ThickSpace', 0x2005], ['NoBreak', 0x2060],
  ],
};
