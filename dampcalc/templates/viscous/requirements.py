"""What a design of the viscous-dampers template must meet."""

from dataclasses import replace

from dampcalc.models.measures import Measure
from dampcalc.schema.requirements import Condition, Requirement, unless
from dampcalc.templates.shared import description, requirements

_DEVICES = (
    requirements.factored(
        Requirement("force", "Device force", "rated_force", "force_limit", measure=Measure.FORCE_LIMIT, estimate=True),
        "force_factor",
    ),
    requirements.factored(requirements.stroke("Device stroke", "rated_stroke", "stroke_limit")),
    requirements.COLUMN,
)
_ORDER = requirements.ORDERED_FORCE, requirements.ORDERED_STROKE, requirements.ORDERED_VELOCITY
REQUIREMENTS = (
    requirements.drift("drift_ratio"),
    Requirement(
        "added_damping",
        "Added damping asked for, against scheduled",
        "design_damping",
        "scheduled_damping",
        estimate=True,
    ),
    requirements.DAMPING,
    Requirement(
        "storey_share",
        "Size asked for, against scheduled",
        "nonlinear_coefficient",
        "device_coefficient",
        estimate=True,
    ),
    Requirement(
        "stiffness", "Axial stiffness needed, against given", "needed_stiffness", "support_stiffness", estimate=True
    ),
    Requirement(
        "storey_shear",
        "Elastic storey shear over q, against strength",
        "esa1_shear",
        "shear_capacity",
        measure=Measure.STRENGTH,
        factor="elastic_share",
        estimate=True,
        no_limit=requirements.NO_STRENGTH,
    ),
    *_DEVICES,
    *requirements.OF_THE_CODE,
    *description.REQUIREMENTS,
    requirements.HINGES,
    *_ORDER,
    *requirements.at_second_state(
        replace(requirements.STRENGTH, when=(Condition("frame_model", "elastic"), unless("shear_capacity"))),
        *_DEVICES,
        *_ORDER,
    ),
)
