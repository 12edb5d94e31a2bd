"""What touches paho in the master, again with version 2. Debian has version 1."""

from importlib.metadata import version

from test_vda5050_faults import (  # noqa: F401
    guarded, open_site, site, test_a_broker_that_is_not_trusted_is_refused, test_a_login_over_tls,
    test_a_refused_login_is_reported, test_a_signal_cancels_the_order,
    test_plain_mqtt_on_the_tls_port_is_reported)


def test_paho_2_has_nothing_to_warn_of(site):  # noqa: F811
    assert version("paho-mqtt").startswith("2.")
    site.run(env={"PYTHONWARNINGS": "error::DeprecationWarning"})
    site.finish()
