"""The words for each topic of a Note, and for the models that were analysed."""

from collections.abc import Iterable, Mapping

from dampcalc.descriptions.storeys import Source
from dampcalc.models.findings import Note
from dampcalc.models.measures import State
from dampcalc.schema.stored import ANALYSED
from dampcalc.timehistory.response import COLLAPSE_DRIFT
from dampcalc.verification.plane_frames import PlaneFrames
from dampcalc.verification.record_sets import FAIR_FACTORS
from dampcalc.verification.storey_model import TALL, TALL_FACTOR, StoreyModel
from dampcalc.verification.structure import Structure
from dampcalc.verification.subject import Subject

_CUT = (
    "The columns of {{storeys}} are {0} to the {1} on the Building sheet, which is less than the members'. If the "
    "members are right, clear the storey {1}."
)
_BEYOND_MAKER = (
    "Time-history keeps the {} within its limit, but storey {{storey}} is ordered for more, by the method's estimate "
    "or the factors. Agree the order with the maker."
)
NOTES = {
    "inferred_strength": "The storey strengths are inferred from the mode, so all storeys yield together and a weak "
    "one cannot be seen. Give the members, or the storey strengths.",
    "tall": f"With yielding devices in {TALL} storeys or more, a storey model can need a factor of {TALL_FACTOR} or "
    "more. Give the members, or raise model_factor.",
    "overdamped": "The bare frame has more Rayleigh damping than the inherent damping, which lowers every demand. So "
    "time-history supersedes none of the method's checks.",
    "softer_limit": "F_e/ID_e is softer than the period or storey stiffness, which time-history takes. If the frame is "
    "that soft, lengthen the period.",
    "exported_bends": "The storey strengths are below the members' sway strengths, but are where the members' own "
    "storey curves bend in a push. So they are taken as an export's, and to agree. If a storey is really weaker, say "
    "so in its members.",
    "softened": _CUT.format("softened", "stiffness"),
    "weakened": _CUT.format("weakened", "strength"),
    "bare_frames": "There are fewer devices than braced bays, so {count} of the like frames {are} analysed with none, "
    "as frame {frame}.",
    "bays_differ": "The braced bays differ in width. The method and the tubes take the widest, and time-history takes "
    "each bay's own.",
    "room": "The frames have room for {places:g} devices in a storey, but the Design sheet gives another number. "
    "Time-history shares that number equally over the braced bays, and raises the column force to that of the "
    "fullest bay. Its columns stretch more than the model's, so the drift can be larger too.",
    "steel_assumed": "No type of hinge is chosen, so steel's is assumed, which keeps its strength and stiffness. That "
    "is unsafe for concrete. Choose the hinges on the Frame sheet.",
    "steel_in_concrete": "The members are concrete rectangles, but the hinges are steel's, which keep their strength "
    "and stiffness. Choose pinched hinges on the Frame sheet.",
    "weak_records": "The records are too weak for the site: their mean falls to {least:.0%} of its spectrum, and their "
    "PGA is {pga:.0%} of its own. Scale them, or choose others.",
    "few_records": "The code asks for at least {fewest:g} different records. Add more.",
    "far_scaled": "A record is scaled by less than {:g} or more than {:g}. Check its unit, or choose one nearer the "
    "site's hazard.".format(*FAIR_FACTORS),
    "near_hinge": "A hinge turns by {ratio:.0%} of its capacity{state} ({hinge}). Other records for the same spectrum "
    "may well break it: Tune keeps hinges within {margin:.0%}.",
    "near_shear": "The frame's shear in storey {storey} is {ratio:.0%} of its limit{state}, with no factor for the "
    "storey model. It would pass that limit at {factor:g} times the drift. Give the members.",
    "assumed_capacity": "Hinges yield, and their capacity of {capacity:g} rad is only assumed. Give your own on the "
    "Frame sheet.",
    "stroke_beyond_maker": _BEYOND_MAKER.format("stroke"),
    "force_limit_beyond_maker": _BEYOND_MAKER.format("force"),
    "not_elastic": "The frame does not stay elastic: a hinge turns by {rotation:.2g} rad. Hinges are checked in place "
    "of the storey strength. To hold the frame to a strength as well, type your own.",
}
_SOURCES = {
    "storeys": "the Building sheet",
    "period": "the typed period",
    "yield point": "the typed yield point",
    "curve": "the bilinear fit of the pushover curve",
}
_FITTED_TO = {"curve": "the pushover curve", "strength": "the typed strength", "period": "the period"}


def worded(notes: Iterable[Note], direction: str = "") -> list[str]:
    texts = dict.fromkeys(map(_worded, notes))
    return [f"{direction.upper()}: {text}" if direction else text for text in texts]


def _worded(note: Note) -> str:
    values = dict(note.values)
    values["state"] = " at the second limit state" if values.get("state") is State.SECOND else ""
    values["are"] = "is" if values.get("count") == 1 else "are"
    if isinstance(storeys := values.get("storeys"), list):
        values["storeys"] = f"{'storeys' if len(storeys) > 1 else 'storey'} {', '.join(map(str, storeys))}"
    return NOTES[note.topic].format(**values)


def model_warnings(subjects: Iterable[Subject]) -> list[str]:
    return [text for each in subjects for text in worded(each.structure.notes, each.direction.name)]


def basis_of(subjects: Iterable[Subject], word: str = ANALYSED) -> str:
    """For the status."""
    kinds = {
        it.direction.name.upper(): "the frame" if it.structure.has_members else "a storey model" for it in subjects
    }
    if len(set(kinds.values())) == 1:
        return f"{word} on {kinds['X']}."
    return f"{word} {', and '.join(f'on {kind} in {side}' for side, kind in kinds.items())}."


def describe_models(subjects: Iterable[Subject]) -> list[str]:
    """One paragraph if it holds for both directions."""
    said = {each.direction.name: _describe_model(each.structure, each.bounds) for each in subjects}
    return [said["x"]] if len(set(said.values())) == 1 else [f"{side.upper()}: {text}" for side, text in said.items()]


def _describe_model(structure: Structure, bounds: Mapping[str, float]) -> str:
    model = (
        "The building is plane frames of elastic members with a hinge at each end, tied by rigid floors. Columns "
        "stretch, and gravity moments, joints and shear failure are left out."
        if structure.has_members
        else "The building is a storey model, with one spring to a storey. Real frames can drift more, so the checks "
        f"take drift, stroke and ductility times {structure.model_factor:g}."
    )
    if structure.torsion != 1:
        model += f" Accidental torsion multiplies drift, stroke and force by {structure.torsion:.3g}."
    return (
        f"{model} Each device is in series with its brace. Rayleigh damping of {structure.frame.damping:.1%} comes "
        f"from the bare frame alone. P-Δ is {'included' if structure.frame.p_delta else 'left out'}. The devices are "
        f"analysed at {', '.join(f'{each:g}' for each in sorted(bounds.values()))} times their nominal properties, and "
        f"the worst governs each check. A drift above {COLLAPSE_DRIFT:.0%} counts as collapse, and leaves no number."
    )


def describe_frame(structure: Structure) -> str:
    """Where its properties come from."""
    if isinstance(structure, PlaneFrames):
        fit = structure.fit
        said = f"The beams, columns and {fit.members.hinge} hinges of the Members sheet"
        factors = f", with EI times {fit.stiffness:.3f} and the yield moments times {fit.strength:.3f}"
        return (
            f"{said}{factors} to agree with {' and '.join(map(_FITTED_TO.__getitem__, fit.to))}."
            if fit.to
            else f"{said}."
        )
    assert isinstance(structure, StoreyModel)
    stiffness, strength = _source(structure.fit.stiffness_from), _source(structure.fit.strength_from)
    if structure.frame.strength is None:
        return f"Storey stiffness is from {stiffness}. The frame stays elastic."
    source, hardening = "the same" if strength == stiffness else strength, structure.frame.hardening
    return f"Storey stiffness is from {stiffness}. Strength is from {source}, with {hardening:.0%} hardening."


def _source(source: Source) -> str:
    if source.cut is not None:
        return f"{_SOURCES['storeys']}, cut to {source.cut:.0%} to agree with {_SOURCES[source.kind]}"
    shared = ", shared over the storeys by the first mode" if source.kind in ("yield point", "curve") else ""
    return _SOURCES[source.kind] + shared
