"""One whole retrofit, for the demo: a made-up steel frame, with braces that are tuned and verified on its members."""

from dampcalc.books.adopting import adopt_tuned
from dampcalc.books.studies import Options, tune
from dampcalc.schema.template import Design
from dampcalc.templates import RETROFIT
from dampcalc.templates.examples import example_of


def finished_retrofit(options: Options) -> Design:
    template, inputs = example_of(RETROFIT)
    design = template.design(template.blank_cells() | template.cells({**inputs, **template.unconfirmed(RETROFIT)}))
    return adopt_tuned(design, tune(design, options.part(0, 2)), options.part(1, 2))
