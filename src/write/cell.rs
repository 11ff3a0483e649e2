//! Plain values for tables, tensors and reports, which every format can hold.

use ndarray::{ArrayRef, ArrayViewD, Dimension};
use num_complex::Complex64;

use super::Format;
use super::names::{csv_text, latex_text, quoted};
use super::numeral::latex_decimal;

/// A value in a [`Table`](super::Table) or a [record](super::Printer::record).
///
/// Numbers, strings, booleans, options and vectors convert with `into()`.
#[derive(Clone, Debug, PartialEq)]
pub struct Cell(pub(super) Content);

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Content {
    Missing,
    Flag(bool),
    /// Digits, and whether JSON has them in quotes.
    Number(String, bool),
    Complex(Box<[Cell; 2]>),
    Text(String),
    List(Vec<Cell>),
    Record(Vec<(String, Cell)>),
}

impl Cell {
    /// No value: `null` in JSON.
    pub const MISSING: Self = Self(Content::Missing);

    /// A number that may pass a double's range or precision. JSON has it as a string.
    pub fn decimal(digits: impl ToString) -> Self {
        Self(Content::Number(digits.to_string(), true))
    }

    /// A complex number: `{"re": …, "im": …}` in JSON.
    pub fn complex(re: impl Into<Self>, im: impl Into<Self>) -> Self {
        Self(Content::Complex(Box::new([re.into(), im.into()])))
    }

    /// Named values: an object in JSON.
    pub fn record<'a>(fields: impl IntoIterator<Item = (&'a str, Self)>) -> Self {
        Self(Content::Record(fields.into_iter().map(|(name, cell)| (name.into(), cell)).collect()))
    }

    /// An array as nested lists, the first axis outermost.
    pub fn tensor<T, D: Dimension>(array: &ArrayRef<T, D>, cell: impl Fn(&T) -> Self) -> Self {
        fn nest<T>(array: ArrayViewD<T>, cell: &impl Fn(&T) -> Cell) -> Cell {
            match array.first() {
                Some(only) if array.ndim() == 0 => cell(only),
                _ if array.ndim() == 1 => Cell(Content::List(array.iter().map(cell).collect())),
                _ => Cell(Content::List(array.outer_iter().map(|part| nest(part, cell)).collect())),
            }
        }
        nest(array.view().into_dyn(), &cell)
    }

    pub(super) fn from_json(value: serde_json::Value) -> Self {
        use serde_json::Value;
        Self(match value {
            Value::Null => Content::Missing,
            Value::Bool(flag) => Content::Flag(flag),
            Value::Number(number) => Content::Number(number.to_string(), false),
            Value::String(text) => Content::Text(text),
            Value::Array(items) => Content::List(items.into_iter().map(Self::from_json).collect()),
            Value::Object(map) => {
                Content::Record(map.into_iter().map(|(k, v)| (k, Self::from_json(v))).collect())
            }
        })
    }

    pub(super) fn items(&self) -> Option<&[Self]> {
        if let Content::List(items) = &self.0 { Some(items) } else { None }
    }

    /// How deeply lists nest, going by the first item of each.
    pub(super) fn depth(&self) -> usize {
        self.items().map_or(0, |items| 1 + items.first().map_or(0, Self::depth))
    }

    /// The value in a format. A list of lists takes a line for each, after `indent` spaces.
    pub(super) fn spell(&self, format: Format, indent: Option<usize>) -> String {
        use Format::{Csv, Json, Latex, Matlab, Python, Text};
        match (&self.0, format) {
            (Content::Missing, Json) => "null".into(),
            (Content::Missing, Python) => "None".into(),
            (Content::Missing, Matlab) => "NaN".into(),
            (Content::Missing, Csv) => String::new(),
            (Content::Missing, _) => "-".into(),
            (Content::Flag(flag), Python) => if *flag { "True" } else { "False" }.into(),
            (Content::Flag(flag), _) => flag.to_string(),
            (Content::Number(digits, in_quotes), _) => spell_number(digits, *in_quotes, format),
            (Content::Complex(parts), _) => {
                spell_complex(&parts[0].spell(format, None), &parts[1].spell(format, None), format)
            }
            (Content::Text(text), Json | Python) => quoted(text),
            (Content::Text(text), Matlab) => {
                format!("'{}'", text.replace('\'', "''").replace(char::is_control, " "))
            }
            (Content::Text(text), Latex) => format!("\\textrm{{{}}}", latex_text(text)),
            (Content::Text(text), Csv) => csv_text(text),
            (Content::Text(text), Text) => text.replace(char::is_control, " "),
            (Content::List(_) | Content::Record(_), Csv) => csv_text(&self.spell(Text, None)),
            (Content::List(items), _) => self.spell_list(items, format, indent),
            (Content::Record(fields), _) => {
                let field = |(name, cell): &(String, Self)| match (cell.spell(format, None), format) {
                    (value, Json | Python) => format!("{}: {value}", quoted(name)),
                    (value, Matlab) => format!("'{name}', {{{value}}}"),
                    (value, _) => {
                        format!("{} {value}", Self::from(name.replace('_', " ")).spell(format, None))
                    }
                };
                let fields = fields.iter().map(field).collect::<Vec<_>>().join(", ");
                match format {
                    Json | Python => format!("{{{fields}}}"),
                    Matlab => format!("struct({fields})"),
                    _ => fields,
                }
            }
        }
    }

    fn spell_list(&self, items: &[Self], format: Format, indent: Option<usize>) -> String {
        let spell_all = |items: &[Self]| {
            items.iter().map(|item| item.spell(format, indent.map(|n| n + 1))).collect::<Vec<_>>()
        };
        let is_plain =
            |item: &Self| !matches!(item.0, Content::Text(_) | Content::Record(_) | Content::List(_));
        let rows: Option<Vec<_>> =
            items.iter().map(|row| row.items().filter(|row| row.iter().all(is_plain))).collect();
        match (format, rows) {
            (Format::Latex | Format::Matlab, Some(rows)) => {
                super::expression::matrix(&rows.into_iter().map(spell_all).collect::<Vec<_>>(), format)
            }
            (Format::Matlab, _) if !items.iter().all(is_plain) => {
                format!("{{{}}}", spell_all(items).join(", "))
            }
            _ => {
                let tall = self.depth() > 1 || matches!(items.first(), Some(Self(Content::Record(_))));
                let between =
                    indent.filter(|_| tall).map_or(", ".into(), |indent| format!(",\n{:1$}", "", indent + 1));
                format!("[{}]", spell_all(items).join(&between))
            }
        }
    }
}

fn spell_number(digits: &str, in_quotes: bool, format: Format) -> String {
    let special = digits.ends_with("inf") || digits.ends_with("NaN");
    let out_of_range =
        || digits.parse().is_ok_and(|x: f64| !x.is_finite() || x == 0.0 && digits.contains("e-"));
    let is_long_integer = || {
        let size = digits.trim_start_matches('-');
        size.bytes().all(|byte| byte.is_ascii_digit()) && size.parse().is_ok_and(|x: f64| x >= 2f64.powi(53))
    };
    match format {
        Format::Json if in_quotes || special => quoted(digits),
        Format::Python if special => format!("float({})", quoted(digits)),
        Format::Python if out_of_range() && digits.contains(['e', '.']) => {
            format!("__import__(\"decimal\").Decimal({})", quoted(digits))
        }
        Format::Matlab if !special && out_of_range() => format!("vpa('{digits}')"),
        Format::Matlab if is_long_integer() => format!("sym('{digits}')"),
        Format::Latex if special => digits.replace("inf", "\\infty"),
        Format::Latex => latex_decimal(digits),
        _ => digits.into(),
    }
}

fn spell_complex(re: &str, im: &str, format: Format) -> String {
    let (sign, size) = im.strip_prefix('-').map_or(('+', im), |size| ('-', size));
    match format {
        Format::Json => format!("{{\"re\": {re}, \"im\": {im}}}"),
        Format::Python => format!("complex({re}, {im})"),
        Format::Matlab => format!("complex({re}, {im})"),
        Format::Latex => format!("{re} {sign} {size}\\,\\mathrm{{i}}"),
        Format::Csv => csv_text(&format!("{re}{sign}{size}i")),
        Format::Text => format!("{re} {sign} {size}i"),
    }
}

/// The shortest digits that read back as this double.
impl From<f64> for Cell {
    fn from(value: f64) -> Self {
        let plain = value == 0.0 || !value.is_finite() || (1e-5..1e16).contains(&value.abs());
        Self(Content::Number(if plain { (value + 0.0).to_string() } else { format!("{value:e}") }, false))
    }
}

impl From<Complex64> for Cell {
    fn from(value: Complex64) -> Self {
        Self::complex(value.re, value.im)
    }
}

macro_rules! conversions {
    ($($type:ty => |$value:ident| $content:expr),*) => {$(
        impl From<$type> for Cell {
            fn from($value: $type) -> Self {
                Self($content)
            }
        }
    )*};
}

conversions!(
    bool => |flag| Content::Flag(flag),
    &str => |text| Content::Text(text.into()),
    String => |text| Content::Text(text),
    usize => |count| Content::Number(count.to_string(), false),
    u32 => |count| Content::Number(count.to_string(), false),
    u64 => |count| Content::Number(count.to_string(), false),
    i64 => |count| Content::Number(count.to_string(), false)
);

impl<T: Into<Cell>> From<Option<T>> for Cell {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::MISSING, Into::into)
    }
}

impl<T: Into<Cell>> From<Vec<T>> for Cell {
    fn from(items: Vec<T>) -> Self {
        items.into_iter().collect()
    }
}

/// A list.
impl<T: Into<Cell>> FromIterator<T> for Cell {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Self(Content::List(items.into_iter().map(Into::into).collect()))
    }
}
