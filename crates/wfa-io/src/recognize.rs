//! Telling formats apart.

use crate::error::Result;
use crate::{Error, Format, ReadOptions, Remedy, text};

/// Recognition looks at this many bytes, and a guess at this many lines.
const SAMPLE: (usize, usize) = (1 << 16, 200);

/// The format in which [`read`](crate::read) takes `bytes`.
///
/// That is the format in the options, else the one whose signature the content has, else that of
/// the name's extension, else the one that the first lines look like.
///
/// # Errors
///
/// [`ErrorKind::Ambiguous`](crate::ErrorKind::Ambiguous) if none of these decides.
///
/// ```
/// # use wfa_io::{Format, recognize};
/// assert_eq!(recognize(b"0 1 a\n1\n", &Default::default())?, Format::Att);
/// assert_eq!(recognize(b"cat\ndog\n", &Default::default())?, Format::Words);
/// # Ok::<(), wfa_io::Error>(())
/// ```
pub fn recognize(bytes: &[u8], options: &ReadOptions) -> Result<Format> {
    if let Some(format) = options.format {
        return Ok(format);
    }
    if bytes.starts_with(&crate::openfst::MAGIC.to_le_bytes()) {
        return Ok(Format::Fst);
    }
    let start = text::preview(&bytes[..bytes.len().min(SAMPLE.0)])
        .map_err(|e| e.in_file(options.name()))?;
    let lines = start
        .split(['\n', '\r'])
        .map(str::trim)
        .filter(|line| !line.is_empty());
    let is_comment =
        |line: &&str| line.starts_with('#') || line.starts_with("//") || line.starts_with("/*");
    let first = lines.clone().find(|line| !is_comment(line));
    // OpenFst's users give its extension to text as well.
    let named = options
        .name()
        .and_then(Format::of_path)
        .filter(|&format| format != Format::Fst);
    let format = first.and_then(signature).or(named);
    format
        .or_else(|| guess(&lines.take(SAMPLE.1).collect::<Vec<_>>()))
        .ok_or_else(|| {
            let advice = "name one of wfa, att, fst, mata, daut, dot, words, expr and grammar";
            Error::ambiguous("the format is not recognized")
                .advise(advice, Remedy::Format)
                .in_file(options.name())
        })
}

fn signature(line: &str) -> Option<Format> {
    let line = line.to_ascii_lowercase();
    if line.starts_with(crate::vcsn::expression::SEMIRING_MARK) {
        return Some(Format::Expr);
    }
    let (head, rest) = line.split_at(line.find([' ', '\t', '=', '{', '#']).unwrap_or(line.len()));
    match head {
        "@wfa" => Some(Format::Wfa),
        "@wcfg" => Some(Format::Grammar),
        "digraph" | "strict" if rest.contains(['{', '"']) || rest.contains("digraph") => {
            Some(Format::Dot)
        }
        "context" | "ctx" | "vcsn_context" | "vcsn_ctx" if rest.trim().starts_with('=') => {
            Some(Format::Daut)
        }
        _ => ["@nfa", "@afa", "@nft", "@dfa"]
            .iter()
            .any(|kind| head.starts_with(kind))
            .then_some(Format::Mata),
    }
}

fn guess(lines: &[&str]) -> Option<Format> {
    let is_number = |field: &str| field.bytes().all(|byte| byte.is_ascii_digit());
    let numbers = |line: &str| {
        line.split_whitespace()
            .take(2)
            .take_while(|field| is_number(field))
            .count()
    };
    let width = |line: &str| line.split_whitespace().count();
    let is_arc = |line: &&str| numbers(line) == 2 && width(line) > 2;
    let is_final = |line: &&str| numbers(line) > 0;
    if lines.iter().all(is_final)
        || (lines.iter().any(is_arc) && !lines.iter().any(|l| l.contains("->")))
    {
        return Some(Format::Att);
    }
    if lines[0].starts_with("digraph") && lines.iter().take(2).any(|line| line.contains('{')) {
        return Some(Format::Dot);
    }
    if lines
        .iter()
        .any(|line| line.starts_with("$ ") || line.starts_with("$->"))
    {
        return Some(Format::Daut);
    }
    // Any text is a word list, so this guess must not swallow a damaged file of another format.
    let is_word = |line: &&str| {
        let word = line.split(['\t', ';', ',']).next().unwrap_or(line);
        !word.starts_with(['%', '@'])
            && !word.contains(['*', '(', '<', '|', '{', '[', '\\', '=', '>'])
    };
    let short = lines
        .iter()
        .filter(|line| line.split('\t').next().is_some_and(|word| width(word) < 3))
        .count();
    let formula = lines.len() == 1 && lines[0].contains('+');
    (lines.iter().all(is_word) && 2 * short > lines.len() && !formula).then_some(Format::Words)
}
