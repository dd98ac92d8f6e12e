//! What the words in a column's name say that it holds.

use super::names::UNITS;

/// Words that mark a position, or the frame in which one is given.
#[rustfmt::skip]
const POSITIONS: &[&str] = &[
    "position", "pos", "point", "pt", "coord", "coords", "coordinate", "pose", "loc", "location",
    "translation", "trans", "world", "map", "global", "local", "odom", "utm", "enu", "ned", "ecef",
];

/// Words that mark a rate of change, and the units of one that are a single word.
#[rustfmt::skip]
const RATES: &[&str] = &[
    "vel", "velo", "velocity", "speed", "spd", "acc", "accl", "accel", "acceleration", "jerk",
    "mps", "mpss", "kph", "kmh", "mph", "dps",
];

/// Words for other things that have an x and a y.
#[rustfmt::skip]
const OTHER_QUANTITIES: &[&str] = &[
    "dot", "ddot", "rate", "twist", "omega", "gyr", "mag", "grav", "rot", "ang", "angle", "euler",
    "rpy", "quat", "ori", "att", "dir", "normal", "tangent", "force", "moment", "momentum",
    "wrench", "wind", "err", "std", "stdev", "stddev", "sd", "sigma", "var", "variance", "cov",
    "rms", "bias", "noise", "size", "scale",
];

/// How longer words for such things start.
#[rustfmt::skip]
const OTHER_STEMS: &[&str] = &[
    "veloc", "accel", "accur", "gyro", "magn", "gravit", "rotat", "angul", "orient", "quatern",
    "attitud", "direct", "torq", "error", "covar", "uncert", "resid",
];

/// What marks another quantity only before the axis. After it, as in `x_w`, it names a frame.
const OTHER_PREFIXES: &[&str] =
    &["v", "a", "j", "w", "q", "f", "g", "b", "m", "n", "linear", "imu"];

#[rustfmt::skip]
const HEIGHTS: &[&str] = &[
    "z", "up", "down", "h", "height", "hgt", "elevation", "elev", "ele", "altitude", "alt", "depth",
    "höhe", "hoehe",
];

/// An axis of the coordinates.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Axis {
    X,
    Y,
    Z,
}

impl Axis {
    pub const ALL: [Self; 3] = [Self::X, Self::Y, Self::Z];

    pub fn letter(self) -> &'static str {
        match self {
            Self::X => "x",
            Self::Y => "y",
            Self::Z => "z",
        }
    }
}

/// A name, cut into words.
#[derive(Clone, Debug)]
pub(super) struct Meaning {
    /// The axis that the name holds, as `loc_x`, `locX` and `vx` do.
    pub axis: Option<Axis>,
    /// The other words outside brackets, in lower case and without a closing unit of length.
    pub stem: Vec<String>,
    /// Whether the axis comes first, as in `x_w`.
    starts_with_axis: bool,
    is_rate: bool,
}

impl Meaning {
    pub fn of(name: &str) -> Self {
        let (bare, brackets) = name.split_at(name.find(['(', '[']).unwrap_or(name.len()));
        let mut stem = words(bare);
        let is_rate = shows_rate(&stem) || shows_rate(&words(brackets)) || words(brackets) == ["g"];
        if stem.len() > 1 {
            stem.pop_if(|last| UNITS.contains(&last.as_str()));
        }
        let starts_with_axis = stem.first().is_some_and(|word| word.starts_with(['x', 'y', 'z']));
        Self { axis: take_axis(&mut stem), stem, starts_with_axis, is_rate }
    }

    /// Whether this is a velocity, a rotation, an error or the like, and so no coordinate.
    pub fn is_other_quantity(&self) -> bool {
        let has_prefix = self.axis.is_some()
            && !self.starts_with_axis
            && self
                .stem
                .iter()
                .find(|word| *word != "field")
                .is_some_and(|w| is_in(OTHER_PREFIXES, w));
        self.is_rate || has_prefix || self.stem.iter().any(|word| is_other_word(word))
    }

    /// Whether a word says that this is a position. `p` and `t`, for translation, must come first.
    pub fn is_position(&self) -> bool {
        self.stem.iter().any(|word| is_in(POSITIONS, word))
            || self.stem.first().is_some_and(|word| is_in(&["p", "t"], word))
    }

    /// Whether the name is one of `choices`, beside which it at most says that it is a position.
    pub fn is_one_of(&self, choices: &[&str]) -> bool {
        let mut telling = self.stem.iter().filter(|word| !is_in(POSITIONS, word) && *word != "p");
        telling.next().is_some_and(|word| is_in(choices, word))
            && telling.next().is_none()
            && self.axis.is_none()
            && !self.is_rate
    }

    /// Whether the column may hold a third coordinate.
    pub fn is_height(&self) -> bool {
        let is_named = self.axis == Some(Axis::Z) || self.stem.iter().any(|w| is_in(HEIGHTS, w));
        is_named && !self.is_other_quantity()
    }
}

fn is_in(list: &[&str], word: &str) -> bool {
    list.contains(&word)
}

/// A number may follow the word, as in `acc2`.
fn is_other_word(word: &str) -> bool {
    let word = word.trim_end_matches(|letter: char| letter.is_ascii_digit());
    is_in(RATES, word)
        || is_in(OTHER_QUANTITIES, word)
        || OTHER_STEMS.iter().any(|stem| word.starts_with(stem))
}

/// Whether words name a rate, or a unit such as `m/s`, `m s^-2` or `rad_s`.
fn shows_rate(words: &[String]) -> bool {
    let is_amount = |word: &str| is_in(&UNITS, word) || is_in(&["rad", "deg", "per"], word);
    let is_time = |word: &str| is_in(&["s", "s2", "s²", "ss", "sec", "min", "h"], word);
    words.iter().any(|word| is_in(RATES, word))
        || words.windows(2).any(|pair| is_amount(&pair[0]) && is_time(&pair[1]))
}

/// Removes the axis from a name's words. It is a word, or else is joined to a known one.
fn take_axis(words: &mut Vec<String>) -> Option<Axis> {
    for axis in Axis::ALL {
        if let Some(at) = words.iter().position(|word| word == axis.letter()) {
            words.remove(at);
            return Some(axis);
        }
    }
    let is_known = |word: &&str| is_in(POSITIONS, word) || is_other_word(word);
    let is_prefix =
        |word: &&str| is_known(word) || is_in(OTHER_PREFIXES, word) || is_in(&["p", "t"], word);
    for word in words {
        for axis in Axis::ALL {
            let before = word.strip_suffix(axis.letter()).filter(is_prefix);
            if let Some(rest) = before.or(word.strip_prefix(axis.letter()).filter(is_known)) {
                *word = rest.to_owned();
                return Some(axis);
            }
        }
    }
    None
}

/// The words in lower case. Marks part them, and so does a capital after a small letter.
fn words(text: &str) -> Vec<String> {
    let mut spaced = String::with_capacity(text.len());
    let mut previous = ' ';
    for letter in text.chars() {
        if previous.is_lowercase() && letter.is_uppercase() {
            spaced.push(' ');
        }
        spaced.push(if letter.is_alphanumeric() { letter } else { ' ' });
        previous = letter;
    }
    spaced.split_whitespace().map(str::to_lowercase).collect()
}
