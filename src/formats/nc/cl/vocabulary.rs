//! The codes of the post-processor's words.
//!
//! The manual leaves them to a post-processor library, but for ARCSLP. These are APT's usual ones. Majors from 1901 and
//! minors from 901 are ours. A code that is not here is read as a word such as `W1234`, and written back as it came.

pub const MAJORS: &[(&str, u32)] = &[
    ("END", 1),
    ("STOP", 2),
    ("OPSTOP", 3),
    ("RAPID", 5),
    ("GOHOME", 17),
    ("HEAD", 1002),
    ("MODE", 1003),
    ("CUTCOM", 1007),
    ("FEDRAT", 1009),
    ("DELAY", 1010),
    ("OPSKIP", 1012),
    ("MACHIN", 1015),
    ("AUXFUN", 1022),
    ("TOOLNO", 1025),
    ("ROTABL", 1026),
    ("ORIGIN", 1027),
    ("ARCSLP", 1029),
    ("COOLNT", 1030),
    ("SPINDL", 1031),
    ("THREAD", 1036),
    ("PPRINT", 1044),
    ("PARTNO", 1045),
    ("INSERT", 1046),
    ("PREFUN", 1048),
    ("PITCH", 1050),
    ("CYCLE", 1054),
    ("LOADTL", 1055),
    ("UNITS", 1901),
    ("TORCH", 1902),
    ("PUNCH", 1903),
];

pub const MINORS: &[(&str, u32)] = &[
    ("LEFT", 8),
    ("LENGTH", 9),
    ("RADIUS", 23),
    ("RIGHT", 24),
    ("START", 57),
    ("ENDARC", 58),
    ("CCLW", 59),
    ("CLW", 60),
    ("ON", 71),
    ("OFF", 72),
    ("IPM", 73),
    ("IPR", 74),
    ("RPM", 78),
    ("MAXRPM", 79),
    ("TURN", 80),
    ("FACE", 81),
    ("BORE", 82),
    ("FLOOD", 89),
    ("MIST", 90),
    ("STEP", 92),
    ("SFM", 115),
    ("MILL", 151),
    ("DEEP", 153),
    ("DRILL", 163),
    ("TAP", 168),
    ("DWELL", 279),
    ("RAPTO", 280),
    ("FEDTO", 281),
    ("BRKCHP", 288),
    ("MMPM", 315),
    ("MMPR", 316),
    ("MM", 901),
    ("INCHES", 902),
    ("SMM", 903),
    ("RTRCTO", 904),
    ("PUNCH", 905),
];

pub fn code_of(word: &str, table: &[(&str, u32)]) -> Option<u32> {
    let listed = table.iter().find(|(known, _)| *known == word).map(|(_, code)| *code);
    listed.or_else(|| word.strip_prefix('W')?.parse().ok().filter(|code| *code > 0))
}

pub fn word_of(code: u32, table: &[(&str, u32)]) -> String {
    table
        .iter()
        .find(|(_, known)| *known == code)
        .map_or_else(|| format!("W{code}"), |(word, _)| word.to_string())
}
