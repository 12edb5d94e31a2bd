// Starts the page: makes the store and the camera, and connects each part to them.

import { connectActions } from "./actions.js";
import { connectBackdrop } from "./backdrop.js";
import { Camera } from "./camera.js";
import { element } from "./dom.js";
import { connectDrawn } from "./drawn.js";
import { connectGestures } from "./gestures.js";
import { connectLegend } from "./legend.js";
import { connectMaps } from "./maps.js";
import { connectOverlay } from "./overlay.js";
import { connectPlaces } from "./places.js";
import { connectPlanner } from "./planner.js";
import { connectProblems } from "./problems.js";
import { connectSettings, savedToken } from "./settings.js";
import { connectStates } from "./states.js";
import { Store } from "./store.js";
import { connectSummary } from "./summary.js";
import { connectSweep } from "./sweep.js";
import { connectTimeline } from "./timeline.js";
import { connectTools } from "./tools.js";

function main() {
  const store = new Store(savedToken());
  const camera = new Camera(element("stage"));
  connectBackdrop(store, camera);
  connectSweep(store, camera);
  connectOverlay(store, camera);
  connectLegend(store);
  connectTools(store);
  connectGestures(store, camera);
  connectPlaces(store, camera);
  connectDrawn(store);
  connectSettings(store);
  connectTimeline(store);
  connectSummary(store);
  connectProblems(store);
  connectActions(store);
  connectStates(store);
  connectPlanner(store);
  connectMaps(store, camera);
}

main();
