// Keeps a stream of changes from piling up calls to the daemon.

import { ask, problemOf } from "./api.js";

/** @typedef {import("./types.js").Call} Call */
/** @typedef {(answer: any, problem: import("./types.js").Problem | null) => void} Receiver */

// A quick call may finish, which keeps a drag moving. One that has taken longer is dropped.
const PATIENCE_MS = 400;

/** Keeps one call in flight, and of those wanted meanwhile sends only the last. */
export class Latest {
  constructor() {
    this.wanted = "";
    /** @type {{call: Call, token: string, receive: Receiver} | null} */
    this.waiting = null;
    /** @type {{controller: AbortController, since: number} | null} */
    this.flying = null;
  }

  get busy() {
    return Boolean(this.flying || this.waiting);
  }

  /**
   * @param {Call} call
   * @param {string} token
   * @param {Receiver} receive Not called if the same call was the last one wanted.
   */
  want(call, token, receive) {
    const wanted = JSON.stringify([call, token]);
    if (wanted === this.wanted) {
      return;
    }
    if (this.flying && performance.now() - this.flying.since > PATIENCE_MS) {
      this.cancel();
    }
    this.wanted = wanted;
    this.waiting = { call, token, receive };
    if (!this.flying) {
      this.send();
    }
  }

  cancel() {
    if (this.flying) {
      this.flying.controller.abort();
    }
    this.flying = this.waiting = null;
    this.wanted = "";
  }

  async send() {
    if (!this.waiting) {
      return;
    }
    const { call, token, receive } = this.waiting;
    const controller = new AbortController();
    this.waiting = null;
    this.flying = { controller, since: performance.now() };
    const options = { method: "POST", body: JSON.stringify(call.body), signal: controller.signal };
    const [answer, problem] = await ask(call.route, token, options).then(
      (received) => [received, null],
      (error) => [null, problemOf(error)]
    );
    if (!controller.signal.aborted) {
      this.flying = null;
      this.send();
      receive(answer, problem);
    }
  }
}
