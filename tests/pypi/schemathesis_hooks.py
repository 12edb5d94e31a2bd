"""The description says in words that a member which is null counts as absent. Its schemas don't."""

import schemathesis
from schemathesis.core.failures import AcceptedNegativeData


def has_null_member(value):
    if isinstance(value, dict):
        return any(member is None or has_null_member(member) for member in value.values())
    return isinstance(value, list) and any(map(has_null_member, value))


@schemathesis.hook
def filter_failure(_context, failure, case, _response):
    return not (isinstance(failure, AcceptedNegativeData) and has_null_member(case.body))
