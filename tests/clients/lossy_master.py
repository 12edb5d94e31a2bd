"""The VDA 5050 master, on a network that loses its first order and its first cancellation."""

import paho.mqtt.client as mqtt
import vda5050_master

publish, to_lose = mqtt.Client.publish, ["orderId", "cancelOrder"]


def publish_or_lose(client, topic, payload):
    if to_lose and to_lose[0] in payload:
        print("lost", to_lose.pop(0))
    else:
        publish(client, topic, payload)


mqtt.Client.publish = publish_or_lose
vda5050_master.main()
