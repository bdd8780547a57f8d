lexer grammar SysdLexer;

// These depend on where a word stands. frontend/layout.cpp makes them from NAME and NEWLINE tokens.
tokens {
  LET, PARAM, FN, UNIT, IMPORT, ABSTRACT, CATEGORY, SYSTEM, SWEEP, PRINT, ASSERT,
  VERB, REQUIRE, MINIMIZE, QUALIFIER, UNIT_NAME
}

IF     : 'if';
THEN   : 'then';
ELSE   : 'else';
AND    : 'and';
OR     : 'or';
NOT    : 'not';
FOR    : 'for';
IN     : 'in';
WITH   : 'with';
CHOOSE : 'choose';
STEP   : 'step';
WITHIN : 'within';
TRUE   : 'true';
FALSE  : 'false';

NAME   : [\p{L}_] [\p{L}\p{M}_0-9]*;
NUMBER : DIGITS ('.' DIGITS)? ([eE] [+-]? [0-9]+)?;

fragment DIGITS : [0-9]+ ('_' [0-9]+)*;

ARROW         : '->';
RANGE         : '..';
EQUAL         : '==';
NOT_EQUAL     : '!=';
LESS_EQUAL    : '<=';
GREATER_EQUAL : '>=';
LESS          : '<';
GREATER       : '>';
ASSIGN        : '=';
PLUS          : '+';
MINUS         : '-';
STAR          : '*';
SLASH         : '/';
CARET         : '^';
PERCENT       : '%';
DOT           : '.';
COMMA         : ',';
COLON         : ':';
OPEN_PAREN    : '(';
CLOSE_PAREN   : ')';
OPEN_BRACKET  : '[';
CLOSE_BRACKET : ']';
OPEN_BRACE    : '{' -> pushMode(DEFAULT_MODE);
CLOSE_BRACE   : '}' -> popMode;
OPEN_QUOTE    : '"' -> pushMode(TEXT);

NEWLINE     : '\n';
DOC_COMMENT : '##' ~'\n'*;
COMMENT     : '#' ~'\n'* -> skip;
SPACE       : [ \t\f\u00A0\u2000-\u200B\u202F\u3000\uFEFF]+ -> skip;
STRAY       : .;

mode TEXT;

CHARACTERS    : ~["{\\\n]+;
ESCAPE        : '\\' ~'\n'?;
OPEN_HOLE     : '{' -> pushMode(DEFAULT_MODE);
CLOSE_QUOTE   : '"' -> popMode;
UNCLOSED_TEXT : '\n' -> popMode;
