//! A lower bound as a file.

use itertools::Itertools;
use serde_json::{Value, json};
use series::Error;

use crate::Proof;

const FORMAT: &str = "residua-certificate";
const VERSION: u64 = 1;

/// A lower bound on the states of any automaton of a series, with a fooling set that proves all or part of it.
///
/// It names letters and weights and no states, so it holds for every automaton of that series.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Certificate {
    pub(crate) semiring: String,
    pub(crate) lower_bound: usize,
    pub(crate) proof: Proof,
    pub(crate) members: Vec<Member>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Member {
    pub(crate) prefix: Vec<String>,
    pub(crate) suffix: Vec<String>,
    pub(crate) weight: String,
}

impl Certificate {
    /// The bound that it claims.
    pub fn lower_bound(&self) -> usize {
        self.lower_bound
    }

    /// Where that bound comes from.
    pub fn proof(&self) -> Proof {
        self.proof
    }

    /// The size of its fooling set, which is the bound that [`verify`](crate::verify) can confirm.
    pub fn fooling_set_size(&self) -> usize {
        self.members.len()
    }

    /// The certificate as JSON, with one member of the fooling set a line.
    ///
    /// ```
    /// # use {semiring_core::Boolean, series::{Limits, Wfa}, wfa_reduce::Certificate};
    /// let language = Wfa::from_words(Boolean, [("ab", true)])?;
    /// let certificate = wfa_reduce::reduce(&language, &Limits::default()).certificate();
    /// assert_eq!(Certificate::from_json(&certificate.to_json())?, certificate);
    /// # Ok::<(), series::Error>(())
    /// ```
    pub fn to_json(&self) -> String {
        let line = |Member { prefix, suffix, weight }: &Member| {
            format!("\n    {}", json!({ "prefix": prefix, "suffix": suffix, "weight": weight }))
        };
        let fields = [
            ("format", json!(FORMAT).to_string()),
            ("version", VERSION.to_string()),
            ("semiring", json!(self.semiring).to_string()),
            ("lower_bound", self.lower_bound.to_string()),
            ("proof", json!(self.proof.to_string()).to_string()),
            ("fooling_set", format!("[{}\n  ]", self.members.iter().map(line).join(","))),
        ];
        format!("{{\n{}\n}}\n", fields.iter().map(|(key, value)| format!("  \"{key}\": {value}")).join(",\n"))
    }

    /// Reads a certificate, in linear time, without checking what it claims. Unknown fields are ignored.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] with the line and column of bad JSON, with the field that is wrong, or for a later
    /// version.
    ///
    /// ```
    /// let error = wfa_reduce::Certificate::from_json(r#"{"format": "residua-certificate"}"#).unwrap_err();
    /// assert_eq!(error.to_string(), "the certificate's `version` must be a whole number");
    /// ```
    pub fn from_json(text: &str) -> Result<Self, Error> {
        let root: Value = serde_json::from_str(text.trim_start_matches('\u{feff}'))
            .map_err(|error| Error::Invalid(format!("the certificate is not JSON: {error}")))?;
        let top = Object { value: &root, path: String::new() };
        top.field("format", &format!("\"{FORMAT}\""), |format| (format == FORMAT).then_some(()))?;
        let version = top.field("version", "a whole number", Value::as_u64)?;
        if version != VERSION {
            let message =
                format!("the certificate has version {version}, and this release reads version {VERSION}");
            return Err(Error::Invalid(message));
        }
        let proofs = [Proof::FoolingSet, Proof::Solver, Proof::Rank];
        let proof = |name: &Value| proofs.into_iter().find(|proof| *name == proof.to_string());
        let members = top.field("fooling_set", "a list", Value::as_array)?.iter().enumerate();
        let members =
            members.map(|(at, value)| Object { value, path: format!("fooling_set[{at}].") }.member());
        Ok(Self {
            semiring: top.field("semiring", "a string", string)?,
            lower_bound: top
                .field("lower_bound", "a whole number", |bound| bound.as_u64()?.try_into().ok())?,
            proof: top.field("proof", &format!("one of {}", proofs.iter().join(", ")), proof)?,
            members: members.collect::<Result<_, _>>()?,
        })
    }
}

/// A JSON value that should be an object, and where it stands.
struct Object<'a> {
    value: &'a Value,
    path: String,
}

impl<'a> Object<'a> {
    fn field<T>(&self, key: &str, kind: &str, read: impl FnOnce(&'a Value) -> Option<T>) -> Result<T, Error> {
        let wrong = || Error::Invalid(format!("the certificate's `{}{key}` must be {kind}", self.path));
        self.value.get(key).and_then(read).ok_or_else(wrong)
    }

    fn member(&self) -> Result<Member, Error> {
        let word =
            |key| self.field(key, "a list of strings", |word| word.as_array()?.iter().map(string).collect());
        Ok(Member {
            prefix: word("prefix")?,
            suffix: word("suffix")?,
            weight: self.field("weight", "a string", string)?,
        })
    }
}

fn string(value: &Value) -> Option<String> {
    value.as_str().map(str::to_owned)
}
