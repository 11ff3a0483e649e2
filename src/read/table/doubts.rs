//! Cells that would read as arithmetic, but that a spreadsheet or a program made of something else.

/// The months in English, German, French, Spanish, Italian, Portuguese, Dutch, the Nordic languages,
/// Polish, Czech, Hungarian, Turkish, Russian and Greek. A cell may hold the start of one.
const MONTHS: &str = "january february march april may june july august september october november december \
    januar jänner februar märz mär mrz mai juni juli oktober dezember \
    janvier février fevrier mars avril juin juillet août aout septembre octobre novembre décembre \
    enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre \
    gennaio febbraio aprile maggio giugno luglio settembre ottobre dicembre \
    janeiro fevereiro março maio junho julho setembro outubro novembro dezembro \
    januari februari maart mrt mei augustus maj marts desember \
    tammi helmi maalis huhti touko kesä heinä elo syys loka marras joulu \
    styczeń luty marzec kwiecień czerwiec lipiec sierpień wrzesień październik listopad grudzień \
    leden únor březen duben květen červen čvn čvc srpen září říjen prosinec \
    január február március márc április május június július szeptember október \
    ocak şubat mart nisan mayıs haziran temmuz ağustos eylül ekim kasım aralık \
    январь февраль март апрель май мая июнь июль август сентябрь октябрь ноябрь декабрь \
    ιαν φεβ μαρ απρ μαϊ μαΐ ιουν ιουλ αυγ σεπ οκτ νοε δεκ";

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

fn is_month(word: &str) -> bool {
    word.starts_with(char::is_alphabetic) && word.chars().count() >= 3 && {
        let word = word.to_lowercase();
        MONTHS.split(' ').any(|month| month.starts_with(&word))
    }
}

fn is_date(text: &str) -> bool {
    // Spaces around a sign make it arithmetic.
    if text.contains(['+', '*', '^', '(', ',']) || text.contains(" -") || text.contains(" /") {
        return false;
    }
    let parts = || text.split(['-', '/', '.', ' ']).filter(|part| !part.is_empty());
    let three_numbers = |mark: char| text.split(mark).count() == 3 && text.split(mark).all(is_digits);
    // A day or a month with a zero before it: 01. Feb, 01.02, 3/04. No number is written so.
    let is_padded = |part: &str| part.len() == 2 && part.starts_with('0') && is_digits(part);
    let padded = parts().count() > 1
        && (text.split(['-', '/', '.', ' ']).next().is_some_and(is_padded)
            || text.split(['-', '/']).all(is_digits) && parts().any(is_padded));
    let named = parts().any(is_digits) && parts().any(is_month) || text.contains(['月', '월']);
    three_numbers('-') || three_numbers('/') || padded || named
}

/// The mantissa and exponent of a number such as 0.3000-100: Fortran drops the E before an exponent of three digits.
pub(in crate::read) fn fortran_exponent(text: &str) -> Option<(&str, &str)> {
    let (mantissa, exponent) = text.split_at_checked(text.len().checked_sub(4)?)?;
    let (whole, fraction) = mantissa.trim_start_matches(['+', '-']).split_once('.')?;
    let fits = exponent.strip_prefix(['+', '-']).is_some_and(is_digits)
        && (whole.is_empty() || is_digits(whole))
        && is_digits(fraction);
    fits.then_some((mantissa, exponent))
}

/// Why a cell is more likely something else than it would read as.
pub(super) fn doubt(text: &str) -> Option<&'static str> {
    if text.parse::<f64>().is_ok() && !matches!(text.as_bytes(), [b'0', b'0'..=b'9', b'.', ..]) {
        return None;
    }
    if is_date(text) {
        return Some(
            "this looks like a date that a spreadsheet made of an entry; format the cells as text and type it again",
        );
    }
    if text.starts_with("##") {
        return Some("a spreadsheet shows #### where a column is too narrow; widen it and save again");
    }
    if text.eq_ignore_ascii_case("n/a") {
        return Some("this marks a missing value; for a quotient, write it with spaces");
    }
    if fortran_exponent(text).is_some() {
        return Some(
            "this may be a difference, or a number that Fortran wrote with no E; add spaces or the E",
        );
    }
    let enclosed = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
    let is_amount = |inside: &str| inside.bytes().all(|byte| b"0123456789.,".contains(&byte));
    enclosed
        .is_some_and(is_amount)
        .then_some("a spreadsheet's parentheses may mean a negative number; write it with its sign")
}
