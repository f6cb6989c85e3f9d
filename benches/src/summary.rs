//! The lines with which a run ends.

use crate::error::Result;

/// What became of one job.
pub(crate) struct Outcome<'a> {
    pub(crate) job: &'a str,
    pub(crate) seconds: f64,
    pub(crate) headline: Result<String>,
}

pub(crate) fn print(outcomes: &[Outcome<'_>], total_seconds: f64) {
    println!("\n## Summary\n");
    for outcome in outcomes {
        // The reason for a failure may have many lines, and stands under the job's table.
        let headline = outcome.headline.as_deref().unwrap_or("FAILED; see above.");
        let seconds = minutes(outcome.seconds);
        println!("- {:<14} {seconds:>11}  {headline}", outcome.job);
    }
    println!("\nMeasuring took {} in all.", minutes(total_seconds));
}

fn minutes(seconds: f64) -> String {
    match seconds.round() as u64 {
        seconds @ ..60 => format!("{seconds} s"),
        seconds => format!("{} min {:02} s", seconds / 60, seconds % 60),
    }
}
