"""Two numba types that make the kernels' tables cheap to pass and to index."""

import operator
from typing import Any

from numba.core import cgutils, types
from numba.core.typing.templates import AttributeTemplate
from numba.extending import (
    infer_getattr,
    intrinsic,
    lower_builtin,
    lower_getattr_generic,
    models,
    register_model,
)
from numba.np.arrayobj import load_item


class _Table(types.Array):
    """An array of one dimension. A negative id is a fault, so no time goes into counting it from the end."""

    def __init__(self, array: Any) -> None:
        super().__init__(array.dtype, 1, "C", name=f"table({array.name})")


register_model(_Table)(models.ArrayModel)


@lower_builtin(operator.getitem, _Table, types.Integer)
def _load_row(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    table, index_type = signature.args
    array = context.make_array(table)(context, builder, arguments[0])
    index = context.cast(builder, arguments[1], index_type, types.intp)
    row = cgutils.get_item_pointer(
        context, builder, table, array, [index], boundscheck=context.enable_boundscheck
    )
    return load_item(context, builder, table, row)


class _Reference(types.Type):
    """A pointer to a named tuple. numba would otherwise copy all its arrays' headers into every call."""

    def __init__(self, target: Any) -> None:
        self.target = target
        super().__init__(f"Reference{target.instance_class.__name__}")

    @property
    def key(self) -> Any:
        return self.target


@register_model(_Reference)
class _ReferenceModel(models.PrimitiveModel):
    def __init__(self, manager: Any, reference: _Reference) -> None:
        super().__init__(manager, reference, manager.lookup(reference.target).get_value_type().as_pointer())


@infer_getattr
class _FieldTypes(AttributeTemplate):
    key = _Reference

    def generic_resolve(self, reference: _Reference, name: str) -> Any:  # type: ignore[override]
        field = reference.target[reference.target.fields.index(name)]
        return _Table(field) if isinstance(field, types.Array) and field.ndim == 1 else field


@lower_getattr_generic(_Reference)
def _load_field(context: Any, builder: Any, reference: _Reference, pointer: Any, name: str) -> Any:
    return builder.load(cgutils.gep_inbounds(builder, pointer, 0, reference.target.fields.index(name)))


@intrinsic
def by_reference(typing_context: Any, named_tuple: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return cgutils.alloca_once_value(builder, arguments[0])

    return _Reference(named_tuple)(named_tuple), generate
