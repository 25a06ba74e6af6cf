"""Between Arrow, in which tables are computed and stored, and pandas, in which they are read and validated."""

from typing import TypeAlias

import pandas as pd
import pyarrow as pa

Data: TypeAlias = pd.DataFrame | pa.Table


def to_frame(table: pa.Table) -> pd.DataFrame:
    whole = pd.Int64Dtype()
    return table.to_pandas(types_mapper={pa.int64(): whole, pa.int32(): whole, pa.bool_(): pd.BooleanDtype()}.get)


def to_arrow(data: Data) -> pa.Table:
    if isinstance(data, pa.Table):
        return data
    return pa.table({name: pa.array(column, from_pandas=True) for name, column in data.items()})
