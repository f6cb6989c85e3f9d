//! What `series` prints of an expression, this crate reads.

use series::Limits;
use wfa_io::Format;

use crate::options;

#[test]
fn a_printed_expression_reads_back_as_its_series() {
    for sample in testkit::named_semirings() {
        testkit::check(10, |source| {
            let automaton = source.wfa(&sample, 3);
            let expression = automaton.to_expression(&Limits::default()).unwrap();
            let options = options(Format::Expr)
                .with_semiring(automaton.semiring().clone())
                .with_alphabet(automaton.alphabet().clone());
            for text in [format!("{expression}"), format!("{expression:#}")] {
                let document = wfa_io::read(text.as_bytes(), &options).expect(&text);
                testkit::assert_same_weights(document.automaton(), &automaton, 3);
            }
        });
    }
}
