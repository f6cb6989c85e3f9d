//! Files of other tools, which are not read: what each is, and how to convert it.
//!
//! Nearly any text is a word list, so these are looked for before a format is guessed or an
//! extension believed. Each is one entry of [`BINARY`] or [`TEXT`], and a format that gains a reader
//! just loses its entry.

use std::path::Path;

use itertools::Itertools;

use crate::error::Result;
use crate::{Error, Remedy};

/// The first bytes of each binary format, what it is, and the remedy.
const BINARY: &[(&[u8], &str, &str)] = &[
    (b"\xfd7zXZ\0", "compressed with xz", "unpack it with `unxz`"),
    (
        b"\x5d\0\0\x80\0",
        "compressed with lzma",
        "unpack it with `unlzma`",
    ),
    (
        b"\x28\xb5\x2f\xfd",
        "compressed with zstd",
        "unpack it with `unzstd`",
    ),
    (
        b"\x04\x22\x4d\x18",
        "compressed with lz4",
        "unpack it with `unlz4`",
    ),
    (
        b"\x1f\x9d",
        "compressed with `compress`",
        "unpack it with `uncompress`",
    ),
    (
        b"7z\xbc\xaf\x27\x1c",
        "a 7-Zip archive",
        "unpack it with `7z x`",
    ),
    (b"Rar!\x1a\x07", "a RAR archive", "unpack it with `unrar x`"),
    (
        b"PK\x03\x04",
        "a zip archive, or a workbook such as `.xlsx` or `.ods`",
        "unpack it with `unzip`, or save the sheet as CSV in UTF-8",
    ),
    (
        b"\xd0\xcf\x11\xe0",
        "an Office document, such as an `.xls` workbook",
        "save the sheet as CSV in UTF-8",
    ),
    (
        b"HFST\0",
        "in HFST's binary format",
        "convert it with `hfst-fst2txt`",
    ),
    (
        b"LTTB\0",
        "in the binary format of Apertium's lttoolbox",
        "convert it with `lt-print`",
    ),
    (b"\x5c\xf3\xb2\x7e", FAR, UNPACK_FAR),
    (b"\x5c\x51\x56\0", FAR, UNPACK_FAR),
    (
        b"\x74\xfb\xb2\x7e",
        "a binary symbol table of OpenFst, with no automaton",
        "give the automaton that it belongs to",
    ),
    (
        b"mmap lm http",
        "a binary language model of KenLM",
        "convert its ARPA source with Kaldi's `arpa2fst`",
    ),
    (
        b"SQLite format 3\0",
        "an SQLite database",
        "export the words with `sqlite3 -csv`",
    ),
    (b"PAR1\x15", "a Parquet table", "export the words as CSV"),
    (b"\x93NUMPY", "a NumPy array", "export the words as CSV"),
    (
        b"%PDF-",
        "a PDF document",
        "extract its text with `pdftotext`",
    ),
    (b"\x89PNG", "a PNG image", NO_PICTURES),
    (b"\xff\xd8\xff", "a JPEG image", NO_PICTURES),
    (b"\x7fELF", "a program", "give an automaton or a word list"),
];
const FAR: &str = "an archive of OpenFst (`.far`)";
const UNPACK_FAR: &str = "unpack it with `farextract`";
const NO_PICTURES: &str = "a picture cannot be read, so give the automaton that it shows";
const BY_HAND: &str = "rewrite it as `wfa`, with a line `source letter target` for each transition";

/// A text format: a test of the first lines, what the format is, and the remedy.
type TextFormat = (fn(&[&str]) -> bool, &'static str, &'static str);

/// A format stands before any other that it is a special case of.
const TEXT: &[TextFormat] = &[
    (
        |lines| lines[0].starts_with("##foma-net"),
        "in foma's own format",
        "convert it with `foma -e 'load stack FILE' -e 'write att FILE.att' -s`",
    ),
    (is_fado, "in FAdo's format", BY_HAND),
    (
        is_kaldi_lattice,
        "a Kaldi lattice",
        "convert it with `lattice-to-fst`, and keep the lines of one utterance without its name",
    ),
    (
        is_aalpy,
        "an automaton in the dot dialect of AALpy or LearnLib",
        BY_HAND,
    ),
    (
        |lines| lines.contains(&"\\data\\") && starts_some(lines, "ngram "),
        "an ARPA language model",
        "convert it with Kaldi's `arpa2fst` or OpenGrm's `ngramread --ARPA`",
    ),
    (
        is_htk_lattice,
        "an HTK lattice (SLF)",
        "rewrite each link `J=… S=source E=target W=word` as a line `source target word` of AT&T text",
    ),
    (
        |lines| {
            lines[0].starts_with("Ops")
                && starts_some(lines, "Automaton ")
                && starts_some(lines, "States")
        },
        "in the Timbuk format",
        BY_HAND,
    ),
    (
        |lines| lines[0].starts_with("HOA: "),
        "an automaton on infinite words, in the HOA format",
        "only automata on finite words are read",
    ),
    (
        |lines| lines.iter().any(|line| line.starts_with("(START) |-")),
        "in Grail's format",
        BY_HAND,
    ),
    (is_walnut, "an automaton in Walnut's own format", BY_HAND),
    (
        |lines| has_lexicon(lines) && contains(lines, ";"),
        "a lexicon in lexc",
        "compile it with `foma -e 'read lexc FILE' -e 'write att FILE.att' -s`, or `hfst-lexc`",
    ),
    (
        |lines| has_lexicon(lines) && lines.contains(&"PATTERNS"),
        "a lexicon in lexd",
        "compile it with `lexd`",
    ),
    (
        is_foma_script,
        "a script for foma or xfst",
        "run it with `foma -l FILE -e 'write att FILE.att' -s`",
    ),
    (
        is_affix_file,
        "an affix file of Hunspell",
        "list the words with `unmunch FILE.dic FILE.aff`",
    ),
    (
        |lines| lines[0].split_whitespace().eq(["<eps>", "0"]),
        "a symbol table of OpenFst, with no automaton",
        "give the automaton, with this file as its symbols",
    ),
    (
        |lines| is_xml(lines) && contains(lines, "<structure") && contains(lines, "<type>"),
        "a JFLAP automaton",
        BY_HAND,
    ),
    (
        |lines| is_xml(lines) && contains(lines, "<dictionary"),
        "an Apertium dictionary",
        "compile it with `lt-comp`, and convert the result with `lt-print`",
    ),
    (
        |lines| is_xml(lines) && contains(lines, "<svg"),
        "an SVG image",
        NO_PICTURES,
    ),
    (
        is_xml,
        "XML or HTML",
        "export the words as CSV, or the automaton as AT&T text",
    ),
    (
        is_json,
        "JSON",
        "print a word on each line, as `jq -r '.[]'` does, or the automaton as AT&T text",
    ),
    (
        |lines| lines[0].starts_with("{\\rtf"),
        "an RTF document",
        "save it as plain text in UTF-8",
    ),
    (
        |lines| lines[0].starts_with("%!PS"),
        "a PostScript document",
        "extract its text with `ps2ascii`",
    ),
    (
        |lines| lines[0].starts_with("```"),
        "a block of Markdown",
        "remove the lines of backquotes",
    ),
    (
        |lines| lines[0].starts_with("version https://git-lfs"),
        "a pointer of Git LFS",
        "fetch the real file with `git lfs pull`",
    ),
];

/// Refuses the binary formats that their first bytes give away.
pub(crate) fn check_magic(bytes: &[u8]) -> Result<()> {
    /// A tar archive has its mark after the name of its first file.
    const TAR_MARK_OFFSET: usize = 257;
    let has_at = |offset: usize, mark: &[u8]| {
        bytes
            .get(offset..)
            .is_some_and(|rest| rest.starts_with(mark))
    };
    if let Some((_, what, remedy)) = BINARY.iter().find(|entry| has_at(0, entry.0)) {
        return Err(refusal(what, remedy));
    }
    // These marks could start a word, so they need more evidence.
    let has_zero = || bytes.iter().take(TAR_MARK_OFFSET).any(|&byte| byte == 0);
    if has_at(0, b"BZh") && (has_at(4, b"1AY&SY") || has_at(4, b"\x17rE8P")) {
        Err(refusal("compressed with bzip2", "unpack it with `bunzip2`"))
    } else if has_at(TAR_MARK_OFFSET, b"ustar") && has_zero() {
        Err(refusal("a tar archive", "unpack it with `tar xf`"))
    } else if (has_at(0, b"GIF8") || has_at(8, b"WEBP")) && has_zero() {
        Err(refusal("a GIF or WebP image", NO_PICTURES))
    } else {
        Ok(())
    }
}

/// The error for a binary file that has no known mark.
pub(crate) fn unknown_binary(bytes: &[u8], name: Option<&Path>) -> Error {
    let extension = name.and_then(Path::extension).unwrap_or_default();
    // Kaldi writes the name of an utterance and a space, and then the lattice as OpenFst would.
    let after_key = bytes
        .splitn(2, |&byte| byte == b' ')
        .nth(1)
        .unwrap_or_default();
    if after_key.starts_with(b"\0B") || after_key.starts_with(&crate::openfst::MAGIC.to_le_bytes())
    {
        refusal(
            "a binary archive of Kaldi",
            "convert lattices with `lattice-to-fst ark:FILE ark,t:-`",
        )
    } else if extension.eq_ignore_ascii_case("bin") {
        refusal(
            "binary, and in no format that is read",
            "if it is from Apertium's lttoolbox, convert it with `lt-print`",
        )
    } else {
        refusal(
            "binary, and in no format that is read",
            "export it as text from the tool that made it",
        )
    }
}

/// Refuses the text formats that their first lines give away. The lines are trimmed, and not blank.
pub(crate) fn check_text(lines: &[&str]) -> Result<()> {
    let Some(start) = lines
        .iter()
        .position(|line| !line.starts_with('#') || line.starts_with("##foma"))
    else {
        return Ok(());
    };
    match TEXT.iter().find(|entry| entry.0(&lines[start..])) {
        Some((_, what, remedy)) => Err(refusal(what, remedy)
            .advise("if it is something else, name its format", Remedy::Format)),
        None => Ok(()),
    }
}

fn refusal(what: &str, remedy: &str) -> Error {
    Error::unsupported(format!("the file is {what}; {remedy}"))
}

fn starts_some(lines: &[&str], start: &str) -> bool {
    lines.iter().any(|line| line.starts_with(start))
}

fn contains(lines: &[&str], part: &str) -> bool {
    lines.iter().any(|line| line.contains(part))
}

/// FAdo lists the final states on the line of `@DFA` or `@NFA`, where Mata has nothing.
fn is_fado(lines: &[&str]) -> bool {
    let mut fields = lines[0].split_whitespace();
    let kind = fields.next().unwrap_or_default();
    let has_states = fields.next().is_some_and(|field| !field.starts_with('#'));
    match kind {
        "@NFA" => has_states && !starts_some(lines, "%"),
        "@DFA" => !starts_some(lines, "%"),
        "@TDFA" | "@GFA" | "@Transducer" => true,
        _ => false,
    }
}

/// An arc ends in two costs with a comma between them, and perhaps a string of transitions.
fn is_kaldi_lattice(lines: &[&str]) -> bool {
    let is_arc = |line: &&str| {
        let fields: Vec<&str> = line.split_whitespace().collect();
        let [source, target, _, .., weight] = fields[..] else {
            return false;
        };
        let costs: Vec<&str> = weight.split(',').collect();
        // Without the name of an utterance above it, `1,5` may be a decimal comma.
        let has_name = !lines[0].contains([' ', '\t']) && lines[0].parse::<u8>().is_err();
        source.parse::<u64>().is_ok()
            && target.parse::<u64>().is_ok()
            && (costs.len() == 3 || (costs.len() == 2 && (has_name || weight.contains('.'))))
            && costs[..2].iter().all(|cost| cost.parse::<f64>().is_ok())
    };
    lines
        .iter()
        .filter(|line| line.contains(','))
        .take(1)
        .any(is_arc)
}

fn is_aalpy(lines: &[&str]) -> bool {
    lines[0].starts_with("digraph")
        && contains(lines, "__start")
        && !contains(lines, "vcsn_context")
}

fn is_htk_lattice(lines: &[&str]) -> bool {
    let has_keys = |line: &str, keys: [&str; 2]| {
        line.starts_with(keys[0])
            && line
                .split_whitespace()
                .any(|field| field.starts_with(keys[1]))
    };
    let sizes_or_link = [["N=", "L="], ["NODES=", "LINKS="], ["J=", "S="]];
    lines
        .iter()
        .any(|line| sizes_or_link.iter().any(|&keys| has_keys(line, keys)))
}

/// The first line names a number system or lists digits, and transitions have arrows.
fn is_walnut(lines: &[&str]) -> bool {
    ["msd_", "lsd_", "{0,"]
        .iter()
        .any(|start| lines[0].starts_with(start))
        && contains(lines, " -> ")
}

/// Whether a line opens a named lexicon. With a number after it, `LEXICON` is a word with its count.
fn has_lexicon(lines: &[&str]) -> bool {
    let mut names = lines
        .iter()
        .filter_map(|line| line.strip_prefix("LEXICON "));
    names.any(|name| name.trim_start().starts_with(char::is_alphabetic))
}

/// A class of affixes opens with a line such as `SFX D Y 4`.
fn is_affix_file(lines: &[&str]) -> bool {
    lines.iter().any(|line| {
        (line.starts_with("SFX ") || line.starts_with("PFX "))
            && matches!(
                line.split_whitespace().collect_tuple(),
                Some((_, _, "Y" | "N", _))
            )
    })
}

fn is_foma_script(lines: &[&str]) -> bool {
    let commands = ["define ", "regex ", "read regex "];
    lines
        .iter()
        .any(|line| line.ends_with(';') && commands.iter().any(|command| line.starts_with(command)))
}

fn is_xml(lines: &[&str]) -> bool {
    // A vocabulary often starts with `<s>` and `</s>`.
    let closes_tag = |line: &&str| line.contains("</") && !line.contains("</s>");
    let opens = |start: &str| lines[0].starts_with(start);
    opens("<?xml") || opens("<!") || (opens("<") && lines.iter().any(closes_tag))
}

fn is_json(lines: &[&str]) -> bool {
    let mut marks = lines
        .iter()
        .flat_map(|line| line.chars())
        .filter(|c| !c.is_whitespace());
    match (marks.next(), marks.next()) {
        (Some('{'), Some('"')) | (Some('['), Some('"' | '{' | '[')) => true,
        (Some('{'), Some('}')) | (Some('['), Some(']')) => marks.next().is_none(),
        (Some('['), Some('0'..='9')) => {
            contains(lines, ",") && lines[lines.len() - 1].ends_with(']')
        }
        _ => false,
    }
}
