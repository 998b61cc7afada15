"""Calls the test service with grpcio, and prints what grpcio-status reads from each failure, one JSON object a line."""

import json
import sys

import grpc
from google.protobuf import json_format, wrappers_pb2
from google.rpc import error_details_pb2  # noqa: F401 (it registers the details' types)
from grpc_status import rpc_status

address, count = sys.argv[1], int(sys.argv[2])
# By default, trailers between 8 and 16 KiB are refused only now and then.
options = [("grpc.absolute_max_metadata_size", 8192), ("grpc.enable_http_proxy", 0)]

with grpc.insecure_channel(address, options) as channel:
    buy = channel.unary_unary("/shop.Shop/Buy", wrappers_pb2.UInt32Value.SerializeToString)
    for index in range(count):
        try:
            buy(wrappers_pb2.UInt32Value(value=index), timeout=30)
        except grpc.RpcError as error:
            # This also checks that the details have the code and the message of the trailers.
            status = json_format.MessageToDict(rpc_status.from_call(error))
            details = {detail.pop("@type").split(".")[-1]: detail for detail in status["details"]}
            print(json.dumps({"code": error.code().name, "message": error.details(), **details}))
