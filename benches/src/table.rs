//! The table that sets our side beside its peers, and its results in words.

use itertools::Itertools;

use crate::error::Result;
use crate::figures::{geometric_mean, least, memory, range, time};
use crate::measure::{Effort, measure};
use crate::side::{Measure, Side};

/// The table of cases, which prints each row as soon as it is measured.
pub(crate) struct Table {
    effort: Effort,
    rows: Vec<Row>,
}

/// One peer on one case.
struct Row {
    peer: String,
    /// The peer's time over ours.
    ratio: f64,
    cut_off: bool,
    /// Whether our peak was under the peer's, if both are known.
    less_memory: Option<bool>,
}

impl Table {
    pub(crate) fn start(effort: Effort) -> Self {
        println!("| Case | Peer | Ours | Peer's | Ratio | Our memory | Peer's |");
        println!("|---|---|--:|--:|--:|--:|--:|");
        Self {
            effort,
            rows: Vec::new(),
        }
    }

    /// Times the sides, of which the first is ours, and checks that all give one answer.
    pub(crate) fn race(&mut self, case: &str, sides: &[Side<'_>]) -> Result<Vec<Measure>> {
        let measures = self.contrast(case, sides)?;
        for (side, measure) in sides.iter().zip(&measures) {
            if let (Some(ours), Some(theirs)) = (&measures[0].answer, &measure.answer)
                && ours != theirs
            {
                return Err(format!("{case}: {} gives {theirs}, not {ours}", side.name).into());
            }
        }
        Ok(measures)
    }

    /// Times sides that do different jobs, where one is the yardstick of another.
    pub(crate) fn contrast(&mut self, case: &str, sides: &[Side<'_>]) -> Result<Vec<Measure>> {
        let measures = measure(sides, self.effort).map_err(|error| format!("{case}: {error}"))?;
        let ours = &measures[0];
        let our_time = time(ours.seconds);
        let our_memory = memory(ours.bytes);
        if sides.len() == 1 {
            println!("| {case} | none | {our_time} | | | {our_memory} | |");
        }
        for (side, peer) in sides.iter().zip(&measures).skip(1) {
            let ratio = peer.seconds / ours.seconds;
            let over = if peer.was_cut_off() { "over " } else { "" };
            println!(
                "| {case} | {} | {our_time} | {over}{} | {over}{ratio:.2} | {our_memory} | {} |",
                side.name,
                time(peer.seconds),
                memory(peer.bytes)
            );
            self.rows.push(Row {
                peer: side.name.clone(),
                ratio,
                cut_off: peer.was_cut_off(),
                less_memory: ours
                    .bytes
                    .zip(peer.bytes)
                    .map(|(ours, theirs)| ours < theirs),
            });
        }
        Ok(measures)
    }

    /// The range of the ratios to each peer, in words.
    pub(crate) fn speeds(&self) -> String {
        if self.rows.is_empty() {
            return "no peer ran".to_owned();
        }
        let peers = self.rows.iter().map(|row| &row.peer).unique();
        peers.map(|peer| self.speed(peer)).join(", ")
    }

    fn speed(&self, peer: &str) -> String {
        let ratios = self.ratios(peer);
        if self.rows_of(peer).any(|row| row.cut_off) {
            format!("at least {:.1} times as fast as {peer}", least(ratios))
        } else {
            let ratios = range(&ratios, |ratio| format!("{ratio:.1}"));
            format!("{ratios} times as fast as {peer}")
        }
    }

    /// The geometric mean and the least of the ratios to one peer in words, if it ran.
    pub(crate) fn mean_speed(&self, peer: &str) -> Option<String> {
        let ratios = self.ratios(peer);
        (!ratios.is_empty()).then(|| {
            let mean = geometric_mean(&ratios);
            let least = least(ratios);
            format!(
                "{mean:.2} times as fast as {peer} in the geometric mean, and {least:.2} at least"
            )
        })
    }

    /// In how many cases our memory was under one peer's, in words.
    pub(crate) fn memory_beside(&self, peer: &str) -> String {
        let cases = self.rows_of(peer).count();
        let known = self
            .rows_of(peer)
            .filter_map(|row| row.less_memory)
            .collect_vec();
        let less = known.iter().filter(|&&less| less).count();
        if known.is_empty() {
            "memory not measured".to_owned()
        } else if less == cases {
            format!("less memory than {peer} in every case")
        } else {
            format!("less memory than {peer} in only {less} of {cases} cases")
        }
    }

    fn ratios(&self, peer: &str) -> Vec<f64> {
        self.rows_of(peer).map(|row| row.ratio).collect()
    }

    fn rows_of(&self, peer: &str) -> impl Iterator<Item = &Row> {
        self.rows.iter().filter(move |row| row.peer == peer)
    }
}
