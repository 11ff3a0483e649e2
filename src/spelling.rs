//! How a message names an option: as a call in Rust, a flag in the shell or a keyword in Python.
//!
//! The library's sources write ⟨tol⟩ or ⟨method=exact⟩. [`in_rust`] turns that into the call
//! `.tolerance()` or `.method(exact)`, and a front end turns the call into its own [`Spelling`].

/// The options whose call has another name than their flag.
const CALLS: [(&str, &str); 6] = [
    ("as", "read_as"),
    ("decimal", "decimal_comma"),
    ("name", "select"),
    ("set", "substitute"),
    ("tol", "tolerance"),
    ("var", "variable"),
];

/// (option, value of the flag, argument of the call), where those two differ.
const ARGUMENTS: [(&str, &str, &str); 2] = [("decimal", "comma", "true"), ("decimal", "point", "false")];

/// How a front end names the options that an error, a note or a warning mentions.
///
/// ```
/// use polydet::Spelling;
/// let advice = "use `.method(exact)`";
/// assert_eq!(Spelling::Flags.apply(advice), "use --method exact");
/// assert_eq!(Spelling::Keywords.apply(advice), "use method=\"exact\"");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Spelling {
    /// Flags of a command, such as `--method exact`.
    Flags,
    /// Keywords of a Python call, such as `method="exact"`.
    Keywords,
}

impl Spelling {
    /// The library's message, with each option spelt this way.
    pub fn apply(self, message: &str) -> String {
        let (mut spelt, message) = (String::new(), in_rust(message));
        let mut rest = &message[..];
        while let Some((before, after)) = rest.split_once("`.") {
            spelt += before;
            let Some((option, value, after)) = split_call(after) else {
                (spelt, rest) = (spelt + "`.", after);
                continue;
            };
            spelt += &self.option(option, value);
            rest = after.strip_prefix(&released_flag(option, value)).unwrap_or(after);
        }
        spelt + rest
    }

    fn option(self, option: &str, value: &str) -> String {
        let keyword = if option == "as" { "as_".into() } else { option.replace('-', "_") };
        match (self, value.split_once('=')) {
            (Self::Flags, _) if option == "discrete" => "--discrete".into(),
            (Self::Flags, _) => format!("--{} {value}", option.replace('_', "-")).trim_end().into(),
            (Self::Keywords, Some((name, value))) => {
                format!("{keyword}={{\"{name}\": {}}}", in_python(value))
            }
            (Self::Keywords, None) if value.is_empty() => format!("`{keyword}=`"),
            (Self::Keywords, None) => format!("{keyword}={}", in_python(value)),
        }
    }
}

fn in_python(value: &str) -> String {
    match value.split_once(':') {
        Some((low, high)) => format!("({low}, {high})"),
        None if value == "true" => "True".into(),
        None if value == "false" => "False".into(),
        None if value.starts_with(char::is_lowercase) => format!("\"{value}\""),
        None => value.into(),
    }
}

/// The option, the value and the rest of a text that starts as ``method(exact)` ``.
fn split_call(text: &str) -> Option<(&str, &str, &str)> {
    let (call, rest) = text.split_once('`')?;
    let (name, value) = call.strip_suffix(')')?.split_once('(')?;
    let option = CALLS.iter().find(|known| known.1 == name).map_or(name, |known| known.0);
    let value =
        ARGUMENTS.iter().find(|known| (known.0, known.2) == (option, value)).map_or(value, |known| known.1);
    name.chars().all(|c| c.is_ascii_lowercase() || c == '_').then_some((option, value, rest))
}

/// Programs written against the first release look for these flags in messages, so they follow the call.
fn released_flag(option: &str, value: &str) -> String {
    let is_released = matches!(option, "decimal" | "encoding" | "header" | "imaginary" | "name" | "var");
    match is_released || option == "set" && !value.is_empty() {
        true => format!(" ({})", Spelling::Flags.option(option, value)),
        false => String::new(),
    }
}

/// The text with each ⟨option⟩ or ⟨option=value⟩ as a call.
pub(crate) fn in_rust(text: &str) -> String {
    let (mut spelt, mut rest) = (String::new(), text);
    while let Some((before, (marked, after))) =
        rest.split_once('⟨').and_then(|(before, after)| Some((before, after.split_once('⟩')?)))
    {
        let (option, value) = marked.split_once('=').unwrap_or((marked, ""));
        let call = CALLS.iter().find(|known| known.0 == option).map_or(option, |known| known.1);
        let argument = ARGUMENTS
            .iter()
            .find(|known| (known.0, known.1) == (option, value))
            .map_or(value, |known| known.2);
        spelt +=
            &format!("{before}`.{}({argument})`{}", call.replace('-', "_"), released_flag(option, value));
        rest = after;
    }
    spelt + rest
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_front_end_has_its_own_words() {
        let message = in_rust("`.5` and `.*`: add ⟨set=k=2⟩, ⟨right-of⟩ or ⟨as=system⟩");
        assert_eq!(
            message,
            "`.5` and `.*`: add `.substitute(k=2)` (--set k=2), `.right_of()` or `.read_as(system)`"
        );
        assert_eq!(
            Spelling::Flags.apply(&message),
            "`.5` and `.*`: add --set k=2, --right-of or --as system"
        );
        assert_eq!(
            Spelling::Keywords.apply(&message),
            "`.5` and `.*`: add set={\"k\": 2}, `right_of=` or as_=\"system\""
        );
    }
}
