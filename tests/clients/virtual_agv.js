// Runs vda-5050-lib's virtual AGV as acme/agv1, and prints what it does as lines of JSON.
//
// usage: node virtual_agv.js PORT X Y [SPEED [HALT]]
// After HALT metres it pauses, as for something in its way, until its order is cancelled. So a
// test can set an obstacle down at a known moment, however busy the machine is. With
// EMERGENCY_STOP set in its environment, it rejects every order.
const { AgvController, VirtualAgvAdapter } = require("vda-5050-lib");

const [port, x, y, speed = 2, halt = Infinity] = process.argv.slice(2).map(Number);
const print = (event) => console.log(JSON.stringify(event));
let vehicle;
let here = [x, y];
let untilHalt = halt;

class Adapter extends VirtualAgvAdapter {
  attach(context) {
    super.attach(context);
    vehicle = this.vehicleState;
    if (process.env.EMERGENCY_STOP) {
      this.controller.updateSafetyStatus({ eStop: "MANUAL", fieldViolation: false }, false);
    }
  }
}

class Controller extends AgvController {
  onStateChanged({ agvPosition, errors, nodeStates, orderId }) {
    if (orderId) {
      print({ order: nodeStates.map(({ nodePosition }) => [nodePosition.x, nodePosition.y]) });
    }
    if (nodeStates && !nodeStates.length) {
      print({ orderOver: here });
    }
    if (errors && errors.length) {
      print({ errors });
    }
    if (agvPosition) {
      untilHalt -= Math.hypot(agvPosition.x - here[0], agvPosition.y - here[1]);
      here = [agvPosition.x, agvPosition.y];
      print({ at: here });
    }
    if (untilHalt < 0) {
      untilHalt = Infinity;
      vehicle.isPaused = true;
      print({ halted: here });
    }
  }
}

const transport = { brokerUrl: `mqtt://127.0.0.1:${port}` };
const initialPosition = { mapId: "floor", x, y, theta: 0, lastNodeId: "" };
new Controller(
  { manufacturer: "acme", serialNumber: "agv1" },
  { interfaceName: "uagv", vdaVersion: "2.0.0", transport },
  { agvAdapterType: Adapter, publishStateInterval: 1000 },
  { initialPosition, vehicleSpeed: speed, tickRate: 50 },
).start();
