"""What the reader gives, for each design."""

from collections.abc import Sequence
from dataclasses import dataclass, field, fields, replace
from typing import Any, ClassVar, Self

import numpy as np

from moodviz.basics.arrays import Floats
from moodviz.basics.frames import Tabulated
from moodviz.basics.options import DesignName
from moodviz.basics.table_formats import Tabular
from moodviz.reading.ledger import Preview
from moodviz.reading.order import Order
from moodviz.samples.coded import meaning_of
from moodviz.samples.pooled import median_of
from moodviz.samples.tables import is_a_count

_LONGEST_TABLE, _LONGEST_NAMED_TABLE = 3, 6  # values in a sample
_CLASSES: dict[DesignName, type["Data"]] = {}  # by form


class Data(Tabulated):
    design: ClassVar[DesignName]
    picture: ClassVar[str] = "one_axis"  # the module of `figures.pictures` that draws it
    names: tuple[str, ...]
    notes: tuple[str, ...]  # what was skipped or assumed
    previews: tuple[Preview, ...]  # of each file, cell by cell
    looks_paired: str | None = None  # why samples that were read as independent may not be
    variable: str | None = None  # the name of the values' column, with its unit
    trend_order: Order | None = None  # unless the user has put the samples in order

    def __init_subclass__(cls) -> None:
        if "design" in vars(cls):
            _CLASSES[cls.design] = cls

    @staticmethod
    def class_for(form: DesignName) -> type["Data"]:
        return _CLASSES[form]

    @classmethod
    def of(cls, samples: Sequence[Floats], **fields: Any) -> Self:
        """As it stands, for a class whose first fields are x and y."""
        x, y = (*samples, None)[:2]
        return cls(**{"x": x, "y": y} | fields)

    @classmethod
    def checked(cls, samples: Any, names: Sequence[str] | None) -> Self | None:
        """From a user's lists, for a form that must be checked as a whole."""
        return None

    @property
    def samples(self) -> tuple[Floats, ...]:
        raise NotImplementedError

    @property
    def arguments(self) -> tuple[Any, ...]:
        """For a function of the library."""
        return self.samples

    @property
    def further_names(self) -> dict[str, Any]:
        """Its fields that hold names, beside those of the samples and their variable."""
        return {}

    # For a form whose samples are not summarised one by one.

    def in_full(self) -> Tabular | None:
        return None

    def in_a_sentence(self, names: Sequence[str]) -> str:
        return ""

    def as_json(self) -> dict[str, Any]:
        return {}

    def as_compared(self, names: Sequence[str]) -> "Data":
        """What its test compares, for a paper that gives the samples those names."""
        raise NotImplementedError

    def with_answers_aligned(self) -> tuple[Self, list[str]]:
        """For a test of changes, with a note if anything was moved."""
        return self, []

    @property
    def letters(self) -> list[str]:
        """What results call the samples."""
        return ["x", "y"][: len(self.names)]

    @property
    def are_linked(self) -> bool:
        """Whether each value of x belongs with one of y, so that they have differences."""
        return False

    @property
    def total(self) -> int:
        return sum(map(len, self.samples))

    @property
    def looks_like_counts(self) -> bool:
        """Whether they make a small table of whole numbers: very small, or named both ways."""
        if len(lengths := set(map(len, self.samples))) > 1 or any(map(meaning_of, self.samples)):
            return False
        is_named = any(preview.has_names_both_ways for preview in self.previews)
        if not 2 <= lengths.pop() <= (_LONGEST_NAMED_TABLE if is_named else _LONGEST_TABLE):
            return False
        return all(map(is_a_count, np.concatenate(self.samples).tolist()))

    def along_the_trend(self) -> Self:
        """With the samples in the order in which a test of trend takes them."""
        return self

    def with_trend_order(self, names: Sequence[str]) -> Self:
        """For a test of trend to take the samples in that order, if there can be more than two."""
        return self

    def listed_as(self, names: Sequence[str], trend_order: Order | None) -> Self:
        """The same samples in the order of those names, to which `trend_order` refers."""
        samples = [self.samples[self.names.index(name)] for name in names]
        every = {each.name for each in fields(self)}  # type: ignore[arg-type]
        kept = {key: getattr(self, key) for key in every - {"x", "y", "_samples"}}
        kept |= {"trend_order": trend_order} if "trend_order" in every else {}
        return self.of(samples, **kept | {"names": tuple(names)})

    def _columns(self) -> dict[str, Any]:
        names = np.array(self.names, object).repeat([*map(len, self.samples)])
        return {"sample": names.tolist(), "value": np.concatenate(self.samples)}

    def _shown(self) -> dict[str, Any]:
        return {
            "sample": self.letters,
            "name": self.names,
            "values": [len(sample) for sample in self.samples],
            "least": [sample.min() for sample in self.samples],
            "median": [median_of(sample) for sample in self.samples],
            "greatest": [sample.max() for sample in self.samples],
        }


@dataclass(frozen=True, eq=False)
class Samples(Data):
    design: ClassVar[DesignName] = "two-samples"
    x: Floats
    y: Floats
    names: tuple[str, str]
    notes: tuple[str, ...]
    previews: tuple[Preview, ...] = field(default=(), repr=False)
    looks_paired: str | None = field(default=None, repr=False)
    variable: str | None = field(default=None, repr=False, kw_only=True)

    @property
    def samples(self) -> tuple[Floats, ...]:
        return self.x, self.y


@dataclass(frozen=True, eq=False)
class Pairs(Data):
    """y is None where the file holds one sample, or the differences themselves."""

    design: ClassVar[DesignName] = "pairs"
    x: Floats
    y: Floats | None
    names: tuple[str, ...]
    notes: tuple[str, ...]
    previews: tuple[Preview, ...] = field(default=(), repr=False)
    variable: str | None = field(default=None, repr=False, kw_only=True)

    @property
    def samples(self) -> tuple[Floats, ...]:
        return (self.x,) if self.y is None else (self.x, self.y)

    @property
    def are_linked(self) -> bool:
        return self.y is not None and bool(np.isfinite(self.samples).all())

    def _columns(self) -> dict[str, Any]:
        return dict(zip(self.names, self.samples, strict=True))


@dataclass(frozen=True, eq=False)
class Groups(Data):
    design: ClassVar[DesignName] = "groups"
    _samples: tuple[Floats, ...] = field(repr=False)
    names: tuple[str, ...]
    notes: tuple[str, ...]
    previews: tuple[Preview, ...] = field(default=(), repr=False)
    looks_paired: str | None = field(default=None, repr=False)
    variable: str | None = field(default=None, repr=False, kw_only=True)
    trend_order: Order | None = field(default=None, repr=False, kw_only=True)

    @classmethod
    def of(cls, samples: Sequence[Floats], **fields: Any) -> Self:
        return cls(tuple(samples), **fields)

    @property
    def samples(self) -> tuple[Floats, ...]:
        return self._samples

    def with_trend_order(self, names: Sequence[str]) -> Self:
        return replace(self, trend_order=Order(tuple(map(self.names.index, names))))

    def along_the_trend(self) -> Self:
        if self.trend_order is None:
            return self
        places = self.trend_order.settled()
        return replace(
            self,
            _samples=tuple(self._samples[j] for j in places),
            names=tuple(self.names[j] for j in places),
            trend_order=Order(tuple(range(len(places))), self.trend_order.note),
        )

    @property
    def letters(self) -> list[str]:
        return [str(j) for j in range(1, len(self.names) + 1)]


@dataclass(frozen=True, eq=False)
class Blocks(Groups):
    """A sample for each treatment, with the blocks in the same order in all."""

    design: ClassVar[DesignName] = "blocks"
    picture: ClassVar[str] = "profiles"

    @property
    def table(self) -> Floats:
        """A row for each block."""
        return np.column_stack(self.samples)

    def _columns(self) -> dict[str, Any]:
        return dict(zip(self.names, self.samples, strict=True))


@dataclass(frozen=True, eq=False)
class Variables(Pairs):
    """Two that need not share a unit, and so have no differences."""

    design: ClassVar[DesignName] = "association"
    picture: ClassVar[str] = "scatter"
    y: Floats

    @property
    def are_linked(self) -> bool:
        return False
