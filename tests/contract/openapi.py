"""Holds requests and answers against api/openapi.yaml."""

import re

import jsonschema
import yaml
from harness import ROOT, Client

SPEC = yaml.safe_load((ROOT / "api/openapi.yaml").read_text())
SCHEMAS = SPEC["components"]["schemas"]
WARNINGS = SCHEMAS["Warnings"]["items"]["properties"]["code"]["examples"]


def resolve(node):
    if "$ref" not in node:
        return node
    _, _, section, name = node["$ref"].split("/")
    return SPEC["components"][section][name]


def operations():
    for path, item in SPEC["paths"].items():
        for method in item.keys() - {"parameters"}:
            yield method.upper(), path, item[method]


def request_content(path):
    return SPEC["paths"][path]["post"]["requestBody"]["content"]["application/json"]


def validate(value, schema):
    jsonschema.Draft202012Validator({**schema, "components": SPEC["components"]}).validate(value)


def parts_of(schema):
    yield schema
    for part in schema.get("allOf", []) + ([resolve(schema)] if "$ref" in schema else []):
        yield from parts_of(part)


def properties_of(schema):
    return {k: v for part in parts_of(schema) for k, v in part.get("properties", {}).items()}


def assert_described(value, schema):
    """The schemas leave answers open so that they can grow, but today's must be all there."""
    if isinstance(value, list):
        [items] = [part["items"] for part in parts_of(schema) if "items" in part]
        for item in value:
            assert_described(item, items)
    elif isinstance(value, dict) and "additionalProperties" not in schema:
        for key, member in value.items():
            assert key in properties_of(schema)
            assert_described(member, properties_of(schema)[key])


def documented_response(method, path, status):
    item = SPEC["paths"].get(re.sub(r"^/maps/.+", "/maps/{id}", path))
    if item is None or method.lower() not in item:
        return SPEC["components"]["responses"]["MethodNotAllowed" if item else "NotFound"]
    return resolve(item[method.lower()]["responses"][str(status)])


class CheckedClient(Client):
    def ask(self, method, path, body=None, headers=None):
        answer = super().ask(method, path, body, headers)
        path = path.partition("?")[0]
        if answer.status < 300 and isinstance(body, dict):
            validate(body, request_content(path)["schema"])
        response = documented_response(method, path, answer.status)
        assert bool(answer.body) == ("content" in response)
        if answer.body:
            kind = answer.headers.get_content_type()
            schema = response["content"][kind]["schema"]
            value = answer.json if kind.endswith("json") else answer.body.decode()
            validate(value, schema)
            assert_described(value, schema)
            for warning in value.get("warnings", []) if isinstance(value, dict) else []:
                assert warning["code"] in WARNINGS
        return answer

    def upload(self, yaml_file, image):
        part = b'--cut\r\nContent-Disposition: form-data; name="%s"; filename="m"\r\n\r\n%s\r\n'
        parts = [part % (b"yaml", yaml_file), part % (b"image", image)]
        form = {"Content-Type": "multipart/form-data; boundary=cut"}
        return self.post("/maps", b"".join(parts) + b"--cut--\r\n", form)
