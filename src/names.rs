//! Words for users: the names of enum variants on the command line, and counted nouns.

/// Gives a fieldless enum `ALL`, `name`, `Display` and `FromStr`.
macro_rules! named_variants {
    ($type:ident, $noun:literal: $($variant:ident => $name:literal),+ $(,)?) => {
        impl $type {
            /// Every variant.
            pub const ALL: &'static [Self] = &[$(Self::$variant),+];

            /// The name on the command line and in JSON.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name),+
                }
            }
        }

        impl std::fmt::Display for $type {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(self.name())
            }
        }

        impl std::str::FromStr for $type {
            type Err = $crate::Error;
            fn from_str(text: &str) -> $crate::Result<Self> {
                Self::ALL.iter().copied().find(|variant| variant.name() == text).ok_or_else(|| {
                    let known = [$($name),+].join(", ");
                    $crate::Error::input(format!("`{text}` is not a {}; choose from {known}", $noun))
                })
            }
        }
    };
}
pub(crate) use named_variants;

/// "1 prime", "2 primes".
pub(crate) fn counted(count: f64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1.0 { "" } else { "s" })
}
