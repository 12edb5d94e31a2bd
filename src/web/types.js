// The shapes that the API answers with (api/openapi.yaml has them in full), and our own state.

/** @typedef {[number, number]} Point */
/** @typedef {{min: Point, max: Point}} Box */
/** @typedef {{boundary: Point[], holes: Point[][]}} Polygon */
/** @typedef {{code: string, detail: string}} Warning */
/** @typedef {{position: Point, tether: Point[], paid_out: number, self_crossing: boolean}} State */
/** @typedef {{goal: number, reason: string, required_tether_length?: number}} Skipped */
/** @typedef {{title: string, detail: string, code?: string, goals?: Skipped[]}} Problem */
/** @typedef {{goal: number | null, length: number, path: Point[], end: State}} Leg */
/** @typedef {{count: number, complete: boolean, configurations: State[]}} GoalStates */

/**
 * @typedef {object} Plan
 * @property {number} length
 * @property {boolean} optimal
 * @property {number} lower_bound
 * @property {number} max_paid_out
 * @property {Point[]} path
 * @property {State} start
 * @property {State} end
 * @property {number[]} order
 * @property {Leg[]} legs
 * @property {Skipped[]} skipped
 * @property {Warning[]} warnings
 * @property {{ms: {total: number}}} stats
 */

/**
 * `about` is not sent. It tells apart equal requests that stand for different goals of the list.
 * @typedef {{route: string, body: Record<string, unknown>, about?: number[]}} Call
 */

/** @typedef {{id: string, position: Point}} Goal */

/**
 * @typedef {object} Floor
 * @property {string} id Empty for the example, which is sent inline and never stored.
 * @property {object} reference The `map` or `map_id` member of a request.
 * @property {Polygon[]} outlines
 * @property {Box} box Around the free space.
 * @property {import("./pegs.js").Pegs} pegs
 * @property {Warning[]} warnings
 */

/**
 * What the user has asked for.
 * @typedef {object} Task
 * @property {Floor | null} floor
 * @property {Point | null} anchor
 * @property {Goal[]} goals
 * @property {number} selected An index into goals, or -1.
 * @property {number} cable
 * @property {number} radius
 * @property {boolean} crossing
 * @property {string} route
 * @property {string} finish
 * @property {number} timeLimit
 * @property {State | null} start
 * @property {"goal" | "anchor"} tool
 * @property {boolean} dragging
 * @property {string} token
 */

/**
 * What the server has answered, and how it is being shown.
 * @typedef {object} Outcome
 * @property {Plan | null} plan
 * @property {number[]} planned For each goal of the plan's request, its index in Task.goals.
 * @property {Skipped[]} skipped With indices into Task.goals.
 * @property {Problem | null} problem
 * @property {Problem | null} reachProblem
 * @property {Problem | null} mapProblem
 * @property {string} notice
 * @property {boolean} busy
 * @property {Polygon[]} reach
 * @property {GoalStates | Problem | null} states At the selected goal.
 * @property {number} shownState
 * @property {import("./motion.js").Motion | null} motion
 * @property {number} progress From 0 to 1 along the path.
 */

/** @typedef {Task & Outcome} Scene */

export {};
