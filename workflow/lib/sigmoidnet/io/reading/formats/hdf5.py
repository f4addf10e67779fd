"""What AnnData and MATLAB 7.3 share: arrays in an HDF5 file."""

from typing import Any

from sigmoidnet.io.reading.files import check_size
from sigmoidnet.io.reading.messages import Refusal


def load(dataset: Any, source: str) -> Any:
    """A small file can declare an array of any size, or one that lies in another file."""
    check_size(source, "cells", dataset.size)
    check_size(source, "bytes", dataset.nbytes)
    if dataset.external or dataset.is_virtual:
        raise Refusal(f"{source} keeps its values in other files. Save them in one.")
    layout = dataset.id.get_create_plist()
    for k in range(layout.get_nfilters()):
        if not _can_decode(layout.get_filter(k)[0]):
            raise Refusal(
                f"{source} is compressed with a plug-in of HDF5. Save it with gzip, or uncompressed."
            )
    return dataset[()]


def _can_decode(code: int) -> bool:
    from h5py import h5z

    return bool(h5z.filter_avail(code))
