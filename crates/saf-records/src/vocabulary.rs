//! The words of column names, in the languages that instruments export.
//!
//! All are in lower case, and `*` stands for any letters. Chinese, Japanese and Korean names
//! have no spaces, so their words may stand anywhere.

pub const CURRENT: &[&str] = &[
    "curr*", "amp", "amps", "ampere*", "strom*", "*strom", "courant*", "corr*", "intensi*",
    "stroom*", "ström*", "strøm*", "prąd*", "prad*", "proud*", "prúd*", "prud*", "áram*", "akım*",
    "ток", "тока", "токи", "*电流*", "*電流*", "*전류*",
];
pub const VOLTAGE: &[&str] = &[
    "volt*",
    "*spannung*",
    "tens*",
    "spanning*",
    "spänning*",
    "napi*",
    "napě*",
    "napä*",
    "napet*",
    "feszült*",
    "gerilim*",
    "напряж*",
    "*电压*",
    "*電圧*",
    "*電壓*",
    "*전압*",
];
pub const TIME: &[&str] = &[
    "t",
    "time*",
    "datetime",
    "*zeit*",
    "temps",
    "heure",
    "tiempo",
    "tempo",
    "hora",
    "ora",
    "tijd",
    "czas",
    "čas",
    "время",
    "*时间*",
    "*時間*",
    "*時刻*",
    "sec*",
    "ms",
    "us",
    "µs",
];
pub const ORDER: &[&str] = &[
    "order*",
    "harm*",
    "h",
    "rank",
    "rang",
    "ordnung*",
    "orden",
    "ordre",
    "ordem",
    "ordine",
    "armon*",
    "armón*",
    "oberschw*",
    "oberwell*",
    "гарм*",
    "*谐波*",
    "*諧波*",
    "*高調波*",
    "*고조파*",
    "次*",
];
pub const INTERHARMONIC: &[&str] = &[
    "inter",
    "interh*",
    "interarm*",
    "zwischen*",
    "mezi*",
    "medzi*",
    "интергарм*",
    "*间谐波*",
    "*中間*",
];
pub const FUNDAMENTAL: &[&str] = &[
    "fund*",
    "fnd",
    "fond*",
    "grund*",
    "podstaw*",
    "základ*",
    "основн*",
    "*基波*",
    "*基本波*",
];
pub const ANGLE: &[&str] = &[
    "ang*",
    "vang*",
    "iang*",
    "áng*",
    "âng*",
    "phi",
    "φ",
    "deg*",
    "*winkel*",
    "déphasage",
    "hoek",
    "kąt",
    "úhel",
    "uhol",
    "угол",
    "*角*",
    "*位相*",
    "*相位*",
];
pub const PHASE: &[&str] = &[
    "phase", "ph", "fase", "faza", "fáze", "fáz*", "фаза", "фазы", "相", "line", "l", "ch",
];
pub const PERCENT: &[&str] = &[
    "percent*",
    "pct",
    "prozent",
    "pourcent*",
    "porcent*",
    "*含有率*",
];
pub const RMS: &[&str] = &["rms", "trms", "eff*", "eficaz", "*有效值*", "*実効値*"];
pub const AVERAGE: &[&str] = &[
    "avg",
    "ave",
    "average",
    "mean",
    "mittel*",
    "mw",
    "moy*",
    "med",
    "medi*",
    "méd*",
    "prom*",
    "gem",
    "śr*",
    "prům*",
    "priem*",
    "ср",
    "сред*",
    "*平均*",
];
pub const ACTIVE: &[&str] = &[
    "p",
    "w",
    "kw",
    "real",
    "activ*",
    "wirk*",
    "attiv*",
    "ativ*",
    "činn*",
    "czynn*",
    "активн*",
    "*有功*",
    "*有効*",
];
pub const REACTIVE: &[&str] = &[
    "q",
    "var",
    "kvar",
    "mvar",
    "reactiv*",
    "réactiv*",
    "blind*",
    "reattiv*",
    "reativ*",
    "jalov*",
    "biern*",
    "реактивн*",
    "*无功*",
    "*無効*",
];
/// What else the name of a power may hold.
pub const POWER: &[&str] = &[
    "pl",
    "ql",
    "pt",
    "qt",
    "nt",
    "t",
    "pow*",
    "pot*",
    "puissance",
    "leistung",
    "vermogen",
    "výkon",
    "moc",
    "мощн*",
    "tot*",
    "sum*",
    "gesamt",
    "celk*",
];
pub const NEUTRAL: &[&str] = &["n", "neutr*", "nul*", "нейтр*", "нул*", "*中性*", "*零线*"];
pub const FLAG: &[&str] = &[
    "flag*",
    "marked",
    "markier*",
    "marcad*",
    "marqu*",
    "označen*",
    "маркир*",
    "*标记*",
    "*フラグ*",
];
/// What a column of flags holds in a sound row, beside 0 or nothing.
pub const UNFLAGGED: &[&str] = &[
    "n",
    "no",
    "non",
    "none",
    "not",
    "nein",
    "não",
    "ne",
    "nie",
    "nee",
    "нет",
    "否",
    "fals*",
    "faux",
    "ok",
    "good",
    "valid",
    "unflagged",
];
pub const MAXIMUM: &[&str] = &[
    "max*",
    "máx*",
    "maks*",
    "high",
    "alta",
    "alto",
    "макс*",
    "*最大*",
];
pub const MINIMUM: &[&str] = &[
    "min", "mini*", "mín*", "low", "baja", "bajo", "мин*", "*最小*",
];

/// The labels of phases a, b and c in use around the world. The last are Cyrillic.
pub const PHASE_LABELS: [[&str; 3]; 6] = [
    ["a", "b", "c"],
    ["1", "2", "3"],
    ["r", "s", "t"],
    ["u", "v", "w"],
    ["r", "y", "b"],
    ["а", "в", "с"],
];

/// The words of a name in lower case, without punctuation.
pub fn words(name: &str) -> Vec<String> {
    let words = name.split(|letter: char| !letter.is_alphanumeric());
    let words = words.filter(|word| !word.is_empty());
    words.map(str::to_lowercase).collect()
}

pub fn is_among(word: &str, wanted: &[&str]) -> bool {
    wanted.iter().any(|want| {
        let stem = want.trim_matches('*');
        match (want.starts_with('*'), want.ends_with('*')) {
            (true, true) => word.contains(stem),
            (true, false) => word.ends_with(stem),
            (false, true) => word.starts_with(stem),
            (false, false) => word == stem,
        }
    })
}

/// Whether a word of `name` is among the `wanted`.
pub fn mentions(name: &str, wanted: &[&str]) -> bool {
    words(name).iter().any(|word| is_among(word, wanted))
}
