//! Reading OpenFst's `vector` and `const` files.

use wfa_kernel::Palette;

use super::{MAGIC, TABLE_MAGIC, floats, weights};
use crate::assembly::{Arc, Assembly, Labels, ONE};
use crate::error::{Result, shown};
use crate::text::unescape;
use crate::{Contents, Error, ErrorKind, Format, ReadOptions, Remedy, Symbols};

pub(crate) fn read(bytes: &[u8], options: &ReadOptions) -> Result<Contents> {
    if let Some(given) = &options.semiring {
        given.named_for("OpenFst's binary format")?;
    }
    let mut input = Input { bytes, at: 0 };
    if input.i32()? != MAGIC {
        let error = input.fault(4, "this is not an OpenFst binary file");
        return Err(error.advise("for its text form, name the format `att`", Remedy::Format));
    }
    let (container, arc_type) = (input.string()?, input.string()?);
    if arc_type != "standard" {
        let message = format!(
            "the arc type is {}, and only `standard` is supported, since sums of `log` weights have no exact \
             form; try `fstmap --map_type=to_std`",
            shown(arc_type)
        );
        return Err(Error::unsupported(message));
    }
    let (version, flags, _properties) = (input.i32()?, input.i32()?, input.i64()?);
    let (start, states, arcs) = (input.i64()?, input.i64()?, input.i64()?);
    let [inputs, outputs] =
        [1, 2].map(|flag| (flags & flag != 0).then(|| input.table()).transpose());
    let mut body = Body {
        tables: [inputs?, outputs?],
        ..Body::default()
    };
    match container {
        "vector" => body.vector(&mut input, states)?,
        "const" => body.constant(&mut input, states, arcs, flags & 4 != 0 || version == 1)?,
        _ => {
            let message = format!(
                "{} files are not supported; use `fstconvert --fst_type=vector`",
                shown(container)
            );
            return Err(Error::unsupported(message));
        }
    }
    body.finish(start, options)
}

struct Input<'a> {
    bytes: &'a [u8],
    at: usize,
}

impl<'a> Input<'a> {
    /// An error in the `length` bytes just read.
    fn fault(&self, length: usize, message: &str) -> Error {
        Error::new(
            ErrorKind::Malformed,
            format!("byte {}: {message}", self.at - length),
        )
    }

    fn take(&mut self, length: usize) -> Result<&'a [u8]> {
        let taken = self.bytes[self.at..].get(..length);
        let taken =
            taken.ok_or_else(|| self.fault(0, "the file ends too soon; was it copied whole?"))?;
        self.at += length;
        Ok(taken)
    }

    fn array<const N: usize>(&mut self) -> Result<[u8; N]> {
        self.take(N)
            .map(|taken| std::array::from_fn(|at| taken[at]))
    }

    fn i32(&mut self) -> Result<i32> {
        self.array().map(i32::from_le_bytes)
    }

    fn i64(&mut self) -> Result<i64> {
        self.array().map(i64::from_le_bytes)
    }

    /// Checks a count against the bytes that are left, before anything is allocated for it.
    fn count(&self, count: i64, bytes_each: usize, what: &str) -> Result<usize> {
        let fits = usize::try_from(count)
            .ok()
            .filter(|&n| n <= (self.bytes.len() - self.at) / bytes_each);
        fits.ok_or_else(|| {
            self.fault(
                0,
                &format!("{count} {what} cannot fit in the rest of the file; it is damaged"),
            )
        })
    }

    fn string(&mut self) -> Result<&'a str> {
        let length = self.i32()?;
        let bytes = self.take(self.count(length.into(), 1, "bytes of a name")?)?;
        str::from_utf8(bytes).map_err(|_| {
            self.fault(
                bytes.len(),
                "a name is not in UTF-8; convert the symbol table",
            )
        })
    }

    fn table(&mut self) -> Result<Symbols> {
        if self.i32()? != TABLE_MAGIC {
            return Err(self.fault(4, "expected a symbol table; the file is damaged"));
        }
        let length = self.i32()?;
        let (_name, _next_key, entries) = (
            self.take(self.count(length.into(), 1, "bytes")?)?,
            self.i64()?,
            self.i64()?,
        );
        let mut symbols = Symbols::default();
        for _ in 0..self.count(entries, 12, "symbols")? {
            symbols.insert(&unescape(self.string()?), self.i64()?);
        }
        Ok(symbols)
    }

    fn align(&mut self) -> Result<()> {
        self.take(self.at.next_multiple_of(16) - self.at).map(drop)
    }
}

#[derive(Default)]
struct Body {
    tables: [Option<Symbols>; 2],
    parts: Assembly<'static>,
    states: u64,
    /// Pairs of an input and an output key.
    labels: Palette<[i32; 2]>,
    weights: Palette<u32>,
}

impl Body {
    fn vector(&mut self, input: &mut Input<'_>, states: i64) -> Result<()> {
        let states = (states != -1)
            .then(|| input.count(states, 12, "states"))
            .transpose()?;
        while states.map_or(input.at < input.bytes.len(), |states| {
            self.states < states as u64
        }) {
            let (source, arcs) = (self.state(input)?, input.i64()?);
            (0..input.count(arcs, 16, "arcs")?).try_for_each(|_| self.arc(input, source))?;
        }
        Ok(())
    }

    fn constant(
        &mut self,
        input: &mut Input<'_>,
        states: i64,
        arcs: i64,
        aligned: bool,
    ) -> Result<()> {
        let mut rows = Vec::new();
        aligned.then(|| input.align()).transpose()?;
        let mut total = 0;
        for _ in 0..input.count(states, 20, "states")? {
            let (source, first, count, _epsilons) =
                (self.state(input)?, input.i32()?, input.i32()?, input.i64()?);
            if i64::from(first) != total || count < 0 {
                return Err(input.fault(
                    16,
                    "a state's arcs do not follow those before it; the file is damaged",
                ));
            }
            total += i64::from(count);
            rows.push((source, count));
        }
        aligned.then(|| input.align()).transpose()?;
        input.count(arcs.max(total), 16, "arcs")?;
        rows.into_iter()
            .try_for_each(|(source, count)| (0..count).try_for_each(|_| self.arc(input, source)))
    }

    fn weight(&mut self, float: f32) -> u32 {
        if float == 0.0 {
            ONE
        } else {
            self.weights.intern(float.to_bits())
        }
    }

    fn state(&mut self, input: &mut Input<'_>) -> Result<u32> {
        let state = self.parts.states.numbered(self.states);
        self.states += 1;
        let float = f32::from_le_bytes(input.array()?);
        // Infinity marks a state that is not final, whatever it is in the semiring.
        if float != f32::INFINITY {
            let weight = self.weight(float);
            self.parts.finals.push((state, weight));
        }
        Ok(state)
    }

    fn arc(&mut self, input: &mut Input<'_>, source: u32) -> Result<()> {
        let label = self.labels.intern([input.i32()?, input.i32()?]);
        let weight = self.weight(f32::from_le_bytes(input.array()?));
        let target = u64::try_from(input.i32()?)
            .map_err(|_| input.fault(4, "an arc leads to a negative state"))?;
        self.parts.arcs.push(Arc {
            source,
            label,
            target: self.parts.states.numbered(target),
            weight,
        });
        Ok(())
    }

    fn finish(mut self, start: i64, options: &ReadOptions) -> Result<Contents> {
        let damaged =
            |message: String| Error::new(ErrorKind::Malformed, message + "; the file is damaged");
        if start != -1 {
            let start = self.parts.states.numbered(start as u64);
            self.parts.initial.push((start, ONE));
        }
        if self.parts.states.codes().count() as u64 != self.states {
            return Err(damaged(format!(
                "the start or an arc's target is not among the {} states",
                self.states
            )));
        }
        let [inputs, outputs] = &self.tables;
        let symbols = inputs
            .as_ref()
            .or(outputs.as_ref())
            .or(options.symbols.as_ref());
        let name =
            |key: i32, table: Option<&Symbols>| match table.map(|table| table.letter(key.into())) {
                Some(None) => Err(damaged(format!(
                    "the label {key} is not in the symbol table"
                ))),
                Some(Some(name)) => Ok(name.map(str::to_owned)),
                None => Ok((key != 0).then(|| key.to_string())),
            };
        let mut names = Vec::new();
        for &[input, output] in self.labels.values() {
            let (input, output) = (
                name(input, symbols)?,
                name(output, outputs.as_ref().or(symbols))?,
            );
            if input != output {
                let [input, output] =
                    [&input, &output].map(|name| name.as_deref().unwrap_or("<eps>"));
                return Err(Error::transducer(input, output));
            }
            names.push(input);
        }
        let labels: Vec<_> = names.iter().map(|name| (name.as_deref(), "")).collect();
        let labels = Labels::named(symbols.map(Symbols::alphabet), &labels)?;

        let number = |&bits: &u32| {
            let float = f32::from_bits(bits);
            Ok((
                floats::number(float).ok_or_else(|| damaged(format!("{float} is not a weight")))?,
                "",
            ))
        };
        let numbers = self
            .weights
            .values()
            .iter()
            .map(number)
            .collect::<Result<Vec<_>>>()?;
        let weights = weights::interpret(numbers, options.semiring.as_ref())?;
        Ok(Contents {
            symbols: symbols.cloned(),
            ..self
                .parts
                .build(Format::Fst, labels, weights, &options.limits)?
        })
    }
}
