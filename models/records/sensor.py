"""A voyage's `[sensors]`: where on board the accelerations in some logs were measured."""

import posixpath
from typing import Annotated, Any, Self

from pydantic import Field, field_validator, model_validator

from .bounds import MANY
from .cargo import Point
from .document import Document, Name
from .measures import Coordinate
from .patterns import any_fits


class Sensor(Document):
    """With no position of its own, it is at the point of the cargo that has its name."""

    files: Annotated[tuple[Name, ...], MANY, Field(min_length=1)]
    """Patterns for its logs."""
    x_from_ap_m: Coordinate | None = None
    y_to_port_m: Coordinate = 0
    z_above_base_m: Coordinate | None = None

    @property
    def point(self) -> Point | None:
        if self.x_from_ap_m is None or self.z_above_base_m is None:
            return None
        return Point(x_from_ap_m=self.x_from_ap_m, y_to_port_m=self.y_to_port_m, z_above_base_m=self.z_above_base_m)

    def wrote(self, path: str, part: str | None) -> bool:
        """Whether a pattern fits a log's name or path, or those of its sheet or member. Case does not matter."""
        names = [path, path.removeprefix("inbox/"), posixpath.basename(path)]
        if part:
            names += [*(f"{name}/{part}" for name in names), part, posixpath.basename(part)]
        return any_fits(self.files, names)

    @field_validator("files", mode="before")
    @classmethod
    def _one_or_many(cls, given: Any) -> Any:
        return [given] if isinstance(given, str) else given

    @model_validator(mode="after")
    def _has_a_whole_position_or_none(self) -> Self:
        if self.model_fields_set - {"files"} and self.point is None:
            missing = " and ".join(key for key in ("x_from_ap_m", "z_above_base_m") if getattr(self, key) is None)
            raise ValueError(f"its position lacks {missing}. Give that too.")
        return self
