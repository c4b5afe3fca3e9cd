"""The message classes and enum values of matching.v1, under the names that protoc gives them in pb.pyi.

They are made from a descriptor at import, because generated code is bound to a range of protobuf's versions. They are
in a pool of their own, so they do not clash with stubs that the user has generated from any version of the proto.
"""

from importlib import resources

from google.protobuf import descriptor_pb2, descriptor_pool, message_factory

_encoded = resources.files(__name__.rpartition(".")[0]).joinpath("matching.binpb").read_bytes()
_file = descriptor_pb2.FileDescriptorSet.FromString(_encoded).file[0]
_pool = descriptor_pool.DescriptorPool()
_pool.AddSerializedFile(_file.SerializeToString())
_class_of = getattr(message_factory, "GetMessageClass", None) or message_factory.MessageFactory(_pool).GetPrototype

DESCRIPTOR = _pool.FindFileByName(_file.name)
globals().update({name: _class_of(message) for name, message in DESCRIPTOR.message_types_by_name.items()})
globals().update({value.name: value.number for enum in _file.enum_type for value in enum.value})
