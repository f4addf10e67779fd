"""Give numbered brain regions their names from --labels, and their places from --atlas."""

import re
from pathlib import Path

from sigmoidnet.io.reading.experiment import Experiment
from sigmoidnet.io.reading.messages import Log, listing
from sigmoidnet.io.reading.names import chosen_nodes, matches
from sigmoidnet.io.reading.options import ReadOptions
from sigmoidnet.io.reading.region_names import RegionNames

_NUMBERED = re.compile(r"(?:mean|nzmean|roi|region|parcel|label|v|x)?[ _.#-]?(\d+)(?:\.0)?", re.IGNORECASE)


class Regions:
    def __init__(self, options: ReadOptions, log: Log) -> None:
        self.options, self.log = options, log
        self.labels = RegionNames.read(Path(options.labels), log) if options.labels else None
        self.centres: dict[int, list[float]] = {}
        if options.atlas:
            from sigmoidnet.io.images import centres  # nilearn is slow to import

            self.centres = {label: place.tolist() for label, place in centres(options.atlas).iterrows()}

    def describe(self, experiment: Experiment) -> None:
        """The experiment holds all its regions, since --nodes may choose them by their new names."""
        given, numbers = experiment.nodes, self._numbers(experiment)
        if numbers and self.labels:
            everyone = sorted({*numbers, *self.centres})
            in_order = experiment.n_unnamed and not self.centres
            experiment.nodes = self.labels.names if in_order else self.labels.by_number(numbers, everyone)
        named = zip(experiment.nodes, numbers, strict=False)
        experiment.places = {node: self.centres[number] for node, number in named if number in self.centres}
        if wanted := self.options.nodes:
            renamed = {name: experiment.nodes[at[0]] for name, at in matches(wanted, given).items() if at}
            wanted = [renamed.get(name, name) for name in wanted]
            kept = chosen_nodes(wanted, experiment.nodes, experiment.source, self.log)
            experiment.values, experiment.nodes = (
                experiment.values[:, kept],
                [experiment.nodes[k] for k in kept],
            )

    def _numbers(self, experiment: Experiment) -> list[int]:
        """Each node's label in the atlas. There are none if the nodes have names already."""
        source, found = experiment.source, [_NUMBERED.fullmatch(node) for node in experiment.nodes]
        if not all(found):
            self.log.warn(
                f"The regions have names already, such as {listing(experiment.nodes[:2])}, so --labels and "
                "--atlas were ignored."
            )
            return []
        numbers = [int(match[1]) for match in found if match]
        # Columns that are only counted, as V1, V2, … or 0, 1, … are, stand for the regions in order.
        counted = numbers == list(range(len(numbers))) or experiment.nodes[0].upper() == "V1"
        if experiment.n_unnamed or counted:
            known = list(self.centres) or (self.labels.names if self.labels else [])
            if len(known) != len(numbers):
                raise ValueError(
                    f"{source} has {len(numbers):,} unnamed columns, but the atlas has {len(known):,} regions, so "
                    "they cannot be matched. Head each column with its region's number."
                )
            experiment.n_unnamed = len(numbers)
            return list(self.centres) or numbers
        if self.centres and (absent := [str(number) for number in numbers if number not in self.centres]):
            raise ValueError(
                f"{source} has region {listing(absent)}, which --atlas lacks. Give the series' own atlas."
            )
        return numbers
