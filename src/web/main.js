// Starts the page: makes the store and the camera, and connects each part to them.

import { connectActions } from "./actions.js";
import { connectBackdrop } from "./backdrop.js";
import { Camera } from "./camera.js";
import { element } from "./dom.js";
import { connectGestures } from "./gestures.js";
import { connectMaps } from "./maps.js";
import { connectObstacles } from "./obstacles.js";
import { connectOverlay } from "./overlay.js";
import { connectPlaces } from "./places.js";
import { connectPlanner } from "./planner.js";
import { connectSettings, savedToken } from "./settings.js";
import { connectStates } from "./states.js";
import { Store } from "./store.js";
import { connectSummary } from "./summary.js";
import { connectTimeline } from "./timeline.js";

function main() {
  const store = new Store(savedToken());
  const camera = new Camera(element("stage"));
  connectBackdrop(store, camera);
  connectOverlay(store, camera);
  connectGestures(store, camera);
  connectPlaces(store, camera);
  connectObstacles(store);
  connectSettings(store);
  connectTimeline(store);
  connectSummary(store);
  connectActions(store);
  connectStates(store);
  connectPlanner(store);
  connectMaps(store, camera);
}

main();
