//! Errors, and the exit statuses that they lead to.

use std::io;

use series::Limit;
use wfa_io::ErrorKind;

use crate::advice::with_flag;
use crate::allowance::Allowance;

pub(crate) type Result<T = ()> = std::result::Result<T, Failure>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Status {
    /// The reader of the output has gone, which is no error.
    PipeClosed = 0,
    Difference = 1,
    BadInput = 2,
    Limit = 3,
}

#[derive(Debug)]
pub(crate) struct Failure {
    pub(crate) status: Status,
    /// Empty if all has been said.
    pub(crate) message: String,
}

impl Failure {
    pub(crate) fn usage(message: impl ToString) -> Self {
        Self {
            status: Status::BadInput,
            message: message.to_string(),
        }
    }

    pub(crate) fn silent(status: Status) -> Self {
        Self {
            status,
            message: String::new(),
        }
    }

    pub(crate) fn advise(self, remedy: &str) -> Self {
        Self {
            message: format!("{}; {remedy}", self.message),
            ..self
        }
    }

    /// Names the input, unless the message does already.
    pub(crate) fn of(self, name: &str) -> Self {
        let is_named = self.message.is_empty() || self.message.starts_with(&format!("{name}:"));
        if is_named {
            self
        } else {
            Self {
                message: format!("{name}: {}", self.message),
                ..self
            }
        }
    }

    /// The failure for reaching `limit`, or with `None` for a result that no limit would allow.
    pub(crate) fn stopped(message: String, limit: Option<Limit>) -> Self {
        let failure = Self {
            status: Status::Limit,
            message,
        };
        match limit.and_then(|limit| Allowance::get().advice(limit)) {
            Some(advice) => failure.advise(&advice),
            None => failure,
        }
    }

    /// A writer's failure, which names the output if that is at fault.
    pub(crate) fn writing(error: wfa_io::Error, output: &str) -> Self {
        match error.kind() {
            ErrorKind::Io(_) => Self::from(error).of(output),
            _ => error.into(),
        }
    }
}

impl From<series::Error> for Failure {
    fn from(error: series::Error) -> Self {
        wfa_io::Error::from(error).into()
    }
}

impl From<wfa_io::Error> for Failure {
    fn from(error: wfa_io::Error) -> Self {
        match error.kind() {
            ErrorKind::Io(io::ErrorKind::BrokenPipe) => Self::silent(Status::PipeClosed),
            ErrorKind::Limit => Self::stopped(with_flag(&error, error.remedy()), error.limit()),
            _ => Self::usage(with_flag(&error, error.remedy())),
        }
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        wfa_io::Error::from(error).into()
    }
}

impl From<semiring_core::Error> for Failure {
    fn from(error: semiring_core::Error) -> Self {
        Self::usage(error)
    }
}
