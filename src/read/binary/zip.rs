//! NumPy's .npz format: a zip archive of .npy files, stored or deflated.

use flate2::bufread::DeflateDecoder;

use super::bytes::{Cursor, Inflater, damaged, name};
use super::{npy, sparse};
use crate::error::{Error, Result};
use crate::read::workspace::{Allowance, Fields, Stored, Value};

const DIRECTORY_END: &[u8] = b"PK\x05\x06";
const DIRECTORY_ENTRY: &[u8] = b"PK\x01\x02";
const DEFLATED: usize = 8;

/// One file of the archive.
struct Member<'a> {
    name: String,
    method: usize,
    checksum: usize,
    packed: &'a [u8],
}

fn members(bytes: &[u8]) -> Result<Vec<Member<'_>>> {
    let end = bytes.windows(4).rposition(|window| window == DIRECTORY_END);
    let end = end.ok_or_else(|| damaged("the zip archive has no directory"))?;
    let count = Cursor::at(bytes, end + 10)?.unsigned(2)?;
    let mut directory = Cursor::at(bytes, Cursor::at(bytes, end + 16)?.unsigned(4)?)?;
    let member = |_| {
        let entry = directory.take(46)?;
        let field = |offset: usize, width: usize| Cursor::at(entry, offset)?.unsigned(width);
        if !entry.starts_with(DIRECTORY_ENTRY) {
            return Err(damaged("the zip archive's directory is wrong"));
        }
        let name = name(directory.take(field(28, 2)?)?);
        directory.take(field(30, 2)? + field(32, 2)?)?;
        // The data follow a local header, which has a name and an extra field of its own.
        let mut local = Cursor::at(bytes, field(42, 4)?.saturating_add(26))?;
        let skipped = local.unsigned(2)? + local.unsigned(2)?;
        local.take(skipped)?;
        Ok(Member {
            name,
            method: field(10, 2)?,
            checksum: field(16, 4)?,
            packed: local.take(field(20, 4)?)?,
        })
    };
    (0..count).map(member).collect()
}

pub(super) fn read(bytes: &[u8], allowance: &mut Allowance) -> Result<Fields<Stored>> {
    let members = members(bytes)?;
    let has = |name: &str| members.iter().any(|member| member.name == name);
    if has("[Content_Types].xml") || has("mimetype") {
        return Err(Error::input("this is a spreadsheet's own format; save the sheet as CSV"));
    }
    let (mut variables, mut inflater, mut layout) = (Vec::new(), Inflater::default(), None);
    for member in &members {
        let Some(name) = member.name.strip_suffix(".npy") else {
            variables.push((member.name.clone(), Value::other("not a .npy file")));
            continue;
        };
        let file = match member.method {
            0 => inflater.inflate(member.packed)?,
            DEFLATED => inflater.inflate(DeflateDecoder::new(member.packed))?,
            _ => {
                return Err(Error::input(
                    "the archive is packed by an unusual method; save it with numpy.savez",
                ));
            }
        };
        let mut checksum = flate2::Crc::new();
        checksum.update(&file);
        if checksum.sum() as usize != member.checksum {
            return Err(damaged("a checksum is wrong"));
        }
        if name == "format" {
            layout = sparse::Layout::named_in(&file);
        }
        variables.push((name.into(), npy::read(&file, allowance).map_err(|error| error.within(name))?));
    }
    match layout {
        Some(layout) => Ok(vec![(String::new(), sparse::assemble(layout, variables)?)]),
        None => Ok(variables),
    }
}
