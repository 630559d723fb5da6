//! The statements of the language itself, each declared with its help and an example that is run.

pub struct Word {
    pub word: &'static str,
    pub form: &'static str,
    #[cfg_attr(not(test), expect(dead_code, reason = "the reference is made by a test"))]
    pub help: &'static str,
    #[cfg_attr(not(test), expect(dead_code, reason = "the reference is made by a test"))]
    pub example: &'static str,
}

/// The words that only go on with a block or end one.
pub const INNER_WORDS: [&str; 6] = ["EOFI", "EOWH", "ELSEIF", "ELSE", "ENDIF", "ENDPROC"];

pub fn find(word: &str) -> Option<&'static Word> {
    WORDS.iter().find(|known| known.word == word)
}

pub static WORDS: [Word; 21] = [
    Word {
        word: "PARAM",
        form: "PARAM/name = default, ...",
        help: "Variables that `-D NAME=VALUE` overrides, and that menu 5.1.1 asks for.",
        example: "PARAM/W = 80, TITLE = 'PLATE'\nASSERT/W == 80",
    },
    Word {
        word: "PRINT",
        form: "PRINT/value, ...",
        help: "One line of output, with single spaces between and numbers to 14 significant digits.",
        example: "PRINT/'THIRD', 1 / 3",
    },
    Word {
        word: "ASSERT",
        form: "ASSERT/test [, value, ...]",
        help: "Fails the macro, with the values as its message, unless the test is true. Any number but 0 is true.",
        example: "TEETH = 24\nASSERT/TEETH >= 8, 'TOO FEW TEETH:', TEETH",
    },
    Word {
        word: "IF",
        form: "IF/test ... [ELSEIF/test ...] [ELSE ...] ENDIF",
        help: "Runs the first branch whose test is true.",
        example: "D = 10\nIF/D < 6\n  PITCH = 0.8\nELSEIF/D < 12\n  PITCH = 1.5\n\
                  ELSE\n  PITCH = 2\nENDIF\nASSERT/PITCH == 1.5",
    },
    Word {
        word: "FOR",
        form: "FOR/name = first, last [, step] ... EOFI",
        help: "A counted loop.",
        example: "FOR/A = 0, 300, 60\n  CIRCLE/30 * COS(A), 30 * SIN(A), 3\nEOFI\nASSERT/A == 300",
    },
    Word {
        word: "FOREACH",
        form: "FOREACH/name, array or selection ... EOFI",
        help: "A loop over the items of an array, or over the entities of a selection that are still there.",
        example: "CIRCLE/0, 0, 2\nCIRCLE/9, 0, 3\nTOTAL = 0\n\
                  FOREACH/HOLE, TYPE, CIRCLE\n  TOTAL = TOTAL + RADIUS(HOLE)\nEOFI\n\
                  ASSERT/TOTAL == 5",
    },
    Word {
        word: "WHILE",
        form: "WHILE/test ... EOWH",
        help: "A loop that goes on while its test is true.",
        example: "N = 1\nWHILE/N < 100\n  N = N * 2\nEOWH\nASSERT/N == 128",
    },
    Word {
        word: "EXIT",
        form: "EXIT",
        help: "Leaves the innermost loop.",
        example: "FOR/N = 1, 9\n  IF/N * N > 20\n    EXIT\n  ENDIF\nEOFI\nASSERT/N == 5",
    },
    Word {
        word: "CYCLE",
        form: "CYCLE",
        help: "Goes on to the innermost loop's next turn.",
        example: "ODD = []\nFOR/N = 1, 5\n  IF/MOD(N, 2) == 0\n    CYCLE\n  ENDIF\n  ODD[SIZE(ODD) + 1] = N\nEOFI\nASSERT/ODD == [1, 3, 5]",
    },
    Word {
        word: "GOTO",
        form: "GOTO/label",
        help: "Goes to the statement after `label:`. It may leave a counted loop, but not enter \
               one, nor leave or enter a subprogram.",
        example: "N = 0\nAGAIN: N = N + 1\nIF/N < 3\n  GOTO/AGAIN\nENDIF\nASSERT/N == 3",
    },
    Word {
        word: "PROC",
        form: "PROC/name [, parameter, ...] ... ENDPROC",
        help: "A subprogram, which may come before or after its calls. What it assigns is its \
               own; it reads the macro's other names.",
        example: "PROC/SLOT, X, W\n  LINE/X, 0, X + W, 0\nENDPROC\nX = 1\nCALL/SLOT, 20, 5\n\
                  ASSERT/X == 1 AND END(#1) == [25, 0, 0]",
    },
    Word {
        word: "CALL",
        form: "[name =] CALL/subprogram [, value, ...]",
        help: "Runs a subprogram, which may call itself.",
        example: "F = CALL/FACTORIAL, 5\nASSERT/F == 120\n\n\
                  PROC/FACTORIAL, N\n  IF/N <= 1\n    RETURN/1\n  ENDIF\n  REST = CALL/FACTORIAL, N - 1\n  RETURN/N * REST\nENDPROC",
    },
    Word {
        word: "RETURN",
        form: "RETURN [/value]",
        help: "Leaves a subprogram, with a value for its call.",
        example: "PROC/HOLE, X\n  C = CIRCLE/X, 0, 2\n  RETURN/C\nENDPROC\nH = CALL/HOLE, 7\nASSERT/X(H) == 7",
    },
    Word {
        word: "GLOBAL",
        form: "GLOBAL/name, ...",
        help: "At the start of a subprogram, makes it assign the macro's own names.",
        example: "PROC/TALLY\n  GLOBAL/N\n  N = N + 1\nENDPROC\nN = 0\nCALL/TALLY\nASSERT/N == 1",
    },
    Word {
        word: "STOP",
        form: "STOP",
        help: "Ends the macro, which has succeeded.",
        example: "STOP\nASSERT/0",
    },
    Word {
        word: "INCLUDE",
        form: "INCLUDE/'file'",
        help: "Stands for the statements of another file, which is looked for beside this one.",
        example: "INCLUDE/'plan.grapl'\nASSERT/AREA(PLATE) == 40 * 30",
    },
    Word {
        word: "SELECT",
        form: "name = SELECT/selection",
        help: "The array of the entities of a selection.",
        example: "POINT/0, 0\nLINE/0, 0, 9, 9\nLINES = SELECT/TYPE, LINE\nASSERT/SIZE(LINES) == 1\nDELETE/LINES",
    },
    Word {
        word: "READ",
        form: "name = READ/'file' [, DATA|TEXT]",
        help: "A table, as an array of rows of numbers and texts. DATA leaves out its title and \
               header. TEXT gives its lines as they are. The file is looked for in the current \
               folder, and then beside the macro.",
        example: "ROWS = READ/'plan.csv', DATA\nASSERT/ROWS[2] == [40, 0]\nSTRING/ROWS",
    },
    Word {
        word: "WRITE",
        form: "WRITE/'file' [, value, ...]",
        help: "Adds a line to a file, which starts empty in each run. In a .csv file each value, \
               and each item of an array, is a cell.",
        example: "WRITE/'sizes.csv', 'SIZE', 'PITCH'\nWRITE/'sizes.csv', ['M8', 1.25]\n\
                  T = READ/'sizes.csv'\nASSERT/T[2][2] == 1.25",
    },
    Word {
        word: "ASK",
        form: "name = ASK/NUMBER|TEXT|YESNO|CHOICE|POSITION|ENTITY|SELECTION, 'question' [, \
               'choice', ...] [, DEFAULT, value]",
        help: "Asks at the workstation's prompt. YESNO gives 1 or 0, CHOICE the number of the \
               choice, POSITION an array of X, Y and Z, and SELECTION an array. With no \
               workstation it takes the next `-D` for its name, or else its default, or else \
               fails.",
        example: "N = ASK/NUMBER, 'HOW MANY HOLES?', DEFAULT, 6\n\
                  FIT = ASK/CHOICE, 'WHICH FIT?', 'CLOSE', 'FREE', DEFAULT, 2\n\
                  AT = ASK/POSITION, 'CENTER', DEFAULT, [10, 20]\nCIRCLE/AT, 5\n\
                  ASSERT/N == 6 AND FIT == 2",
    },
    Word {
        word: "STORED",
        form: "[name =] STORED/ENTITY|EXTRAS|LOOK|TEMPLATE|RECORD|SYMBOLOGY|UNITLESS [, words]",
        help: "Makes something from its words in TAB2 and TAB3. A part is written with it where \
               no other statement would be exact. It is not meant to be typed.",
        example: "P = STORED/ENTITY, 1, 1, '', [3, 4, 0], [], 0\nASSERT/Y(P) == 4",
    },
];
