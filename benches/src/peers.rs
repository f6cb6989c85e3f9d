//! The other tools. Each gets its best form of the input, made before the clock starts.

use rustfst::algorithms::determinize::determinize;
use rustfst::fst_properties::FstProperties;
use rustfst::prelude::{CoreFst, SerializableFst, TropicalWeight, VectorFst, minimize};
use wfa_kernel::bits::{BitMatrix, BitRow};

use crate::error::Result;
use crate::installed::is_installed;
use crate::process::output;
use crate::side::Side;
use crate::workshop::{Workshop, size_of_file};

/// The argument that makes this program a command line for rustfst.
pub(crate) const RUSTFST: &str = "--as-rustfst";

/// foma minimizes an AT&T file.
pub(crate) fn foma(workshop: &Workshop, input: &str) -> Option<Side<'static>> {
    let result = workshop.path("foma.att");
    let (read, write) = (format!("read att {input}"), format!("write att {result}"));
    let command = [
        "foma",
        "-q",
        "-e",
        &read,
        "-e",
        "minimize net",
        "-e",
        &write,
        "-s",
    ];
    is_installed("foma").then(|| Side::processes("foma", &[&command], size_of_file(result)))
}

/// OpenFst and rustfst minimize an AT&T file that has been compiled for them, and determinize only
/// if they must.
pub(crate) fn on_binaries(
    workshop: &Workshop,
    input: &str,
    deterministic: bool,
) -> Result<Vec<Side<'static>>> {
    let [binary, between, theirs, rusts] =
        ["input.fst", "between.fst", "openfst.fst", "rustfst.fst"].map(|name| workshop.path(name));
    let mut compiled = VectorFst::<TropicalWeight>::read_text(input)?;
    rustfst::prelude::MutableFst::compute_and_update_properties_all(&mut compiled)?;
    compiled.write(&binary)?;
    let this = std::env::current_exe()?.display().to_string();
    let rustfst = Side::processes(
        "rustfst",
        &[&[&this, RUSTFST, &binary, &rusts]],
        size_of_file(rusts.clone()),
    );
    let steps: &[&[&str]] = match deterministic {
        true => &[&["fstminimize", &binary, &theirs]],
        false => &[
            &["fstdeterminize", &binary, &between],
            &["fstminimize", &between, &theirs],
        ],
    };
    let openfst = is_installed("fstminimize")
        .then(|| Side::processes("OpenFst", steps, size_of_file(theirs.clone())));
    Ok(openfst.into_iter().chain([rustfst]).collect())
}

pub(crate) fn run_rustfst(input: &str, result: &str) -> Result {
    let mut fst = VectorFst::<TropicalWeight>::read(input)?;
    if !fst.properties().contains(FstProperties::I_DETERMINISTIC) {
        fst = determinize(&fst)?;
    }
    minimize(&mut fst)?;
    Ok(fst.write(result)?)
}

/// `fstcompile` reads an AT&T file. Its answer is the number of arcs.
pub(crate) fn fstcompile(workshop: &Workshop, input: &str) -> Option<Side<'static>> {
    let (input, binary) = (input.to_owned(), workshop.path("compiled.fst"));
    let command = ["fstcompile", &input.clone(), "/dev/null"].map(str::to_owned);
    let arcs = move |_: &str| {
        output(&["fstcompile", &input, &binary])?;
        let facts = output(&["fstinfo", &binary])?;
        Ok(facts
            .split_once("# of arcs")
            .and_then(|(_, rest)| rest.split_whitespace().next())
            .ok_or("no count of arcs")?
            .to_owned())
    };
    is_installed("fstcompile").then(|| {
        Side::processes(
            "fstcompile",
            &[&command.each_ref().map(String::as_str)],
            arcs,
        )
    })
}

/// Borgelt's FP-growth counts the closed sets of a table, if Python has the module `fim` of
/// `pyfim`.
///
/// The file has a line of column numbers for each row. The script times only the call that counts.
pub(crate) fn pyfim(table: String) -> Option<Side<'static>> {
    const SCRIPT: &str = "\
import fim, sys, time
rows = [[int(column) for column in line.split()] for line in open(sys.argv[1])]
start = time.perf_counter()
spectrum = fim.fpgrowth(rows, target='c', supp=-1, zmin=1, report='#')
print(int(sum(spectrum.values())), time.perf_counter() - start)";
    output(&["python3", "-c", "import fim"]).ok()?;
    Some(Side::self_timed(
        "pyfim",
        &["python3", "-c", SCRIPT, &table],
    ))
}

/// fcars counts the concepts of a table.
pub(crate) fn fcars(table: &BitMatrix) -> Side<'static> {
    let mut context = fcars::FormalContext::zero_context(
        (0..table.height()).collect(),
        (0..table.width()).collect(),
    );
    for (row, bits) in table.rows().enumerate() {
        bits.members()
            .for_each(|column| context.modify_relation_idx(row, column, true));
    }
    Side::call("fcars", move || Ok(context.num_concepts()))
}
