/** Brackets, braces and strings within each other. */
export const MAX_SYNTAX_DEPTH = 200;
/** How deep expressions and calls may be nested while the script is evaluated. */
export const MAX_EVALUATION_DEPTH = 500;
/** Passes of all the loops of one script together. */
export const MAX_LOOP_PASSES = 1_000_000;
/** Evaluation steps, on top of one for each character of the script. */
export const MAX_STEPS = 20_000_000;
/** Characters in a computed text, or items in a computed list. */
export const MAX_VALUE_LENGTH = 16_000_000;
/** The worst-case steps of one regular expression. One that could take more stays an expression. */
export const MAX_PATTERN_STEPS = 10_000_000;
export const MAX_DOT_SOURCED_FILES = 256;
