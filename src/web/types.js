// The shapes that the API answers with (api/openapi.yaml has them in full), and our own state.

/** @typedef {[number, number]} Point */
/** @typedef {{min: Point, max: Point}} Box */
/** @typedef {{boundary: Point[], holes: Point[][]}} Polygon */
/** @typedef {{code: string, detail: string, position?: Point}} Warning */
/** @typedef {{position: Point, tether: Point[], paid_out: number, self_crossing: boolean}} State */
/** @typedef {{count: number, complete: boolean, configurations: State[]}} GoalStates */

/**
 * @typedef {{goal: number | null, id?: string, length: number, path: Point[], end: State,
 *   working?: boolean}} Leg
 */

/**
 * @typedef {object} Skipped
 * @property {number} goal
 * @property {string} reason
 * @property {number} [required_tether_length]
 * @property {number} [required_wrap_limit]
 * @property {boolean} [proven]
 * @property {number} [sufficient_tolerance]
 */

/**
 * @typedef {object} Problem
 * @property {string} title
 * @property {string} detail
 * @property {string} [code]
 * @property {Skipped[]} [goals]
 * @property {Warning[]} [warnings]
 * @property {Point} [position]
 * @property {number} [sufficient_snap]
 * @property {number} [gap_width]
 * @property {number} [sufficient_robot_radius]
 */

/**
 * @typedef {{x: number, y: number, yaw: number, distance: number, paid_out: number, goal?: number,
 *   wrap: number, twist: number, turn: number, id?: string, working?: boolean}} Pose
 */

/**
 * @typedef {object} Plan
 * @property {number} length
 * @property {boolean} optimal
 * @property {number} lower_bound
 * @property {number} max_paid_out
 * @property {number} max_wrap
 * @property {Point[]} path
 * @property {State} start
 * @property {State} end
 * @property {number[]} order
 * @property {Leg[]} legs
 * @property {Skipped[]} skipped
 * @property {Pose[]} [poses]
 * @property {{region: number, reachable: number, covered: number}} [coverage]
 * @property {(Polygon & {reason: string})[]} [missed]
 * @property {Warning[]} warnings
 * @property {{ms: {total: number}}} stats
 */

/**
 * `about` is not sent. It tells apart equal requests that stand for different goals of the list.
 * @typedef {{route: string, body: Record<string, unknown>, about?: number[]}} Call
 */

/** @typedef {{id: string, position: Point}} Goal */

/**
 * The field of a request that lists a shape.
 * @typedef {"obstacles" | "keep_out" | "protected" | "region"} Role
 */

/**
 * A circle's points are its centre and one on its rim.
 * @typedef {{role: Role, kind: "ring" | "line" | "circle", points: Point[]}} Shape
 */

/**
 * A shape that is stored with a site. A line is a boundary that goes there and back.
 * @typedef {Polygon & {role: Role}} Zone
 */

/**
 * Its points are on the page's plane, as all in a scene are unless it says otherwise.
 * @typedef {object} Floor
 * @property {string} id Empty for the example, which is sent inline and never stored.
 * @property {string} opened The name or id by which it was opened.
 * @property {object} reference The `map` or `map_id` member of a request.
 * @property {string} unit Of length.
 * @property {boolean} degrees The API's points are longitude and latitude.
 * @property {string} crs The name of the site's projected system, if it has one.
 * @property {import("./coordinates.js").Coordinates} coordinates
 * @property {Zone[]} zones
 * @property {Polygon[]} outlines
 * @property {Box} box Around the free space.
 * @property {import("./pegs.js").Pegs} pegs
 * @property {Warning[]} warnings
 */

/**
 * What the user has asked for.
 * @typedef {object} Task
 * @property {Floor | null} floor
 * @property {boolean} covering The job is to cover an area, and the goals are set aside.
 * @property {number} width
 * @property {Point | null} anchor
 * @property {Goal[]} goals
 * @property {number} selected An index into goals, or -1.
 * @property {Shape[]} shapes
 * @property {number} selectedShape An index into shapes, or -1.
 * @property {Point[]} draft The points clicked so far of a shape that is being drawn.
 * @property {number} cable
 * @property {number} radius
 * @property {number} clearance
 * @property {number} snap 0 for the server's default.
 * @property {number} spacing 0 for no poses.
 * @property {boolean} crossing
 * @property {number | null} wrapLimit In degrees.
 * @property {number | null} twistLimit In degrees.
 * @property {string} route
 * @property {string} finish
 * @property {number} timeLimit
 * @property {State | null} start In the API's coordinates.
 * @property {number | undefined} startTwist
 * @property {"goal" | "anchor" | Shape["kind"]} tool
 * @property {Role} role Of the next shape drawn.
 * @property {boolean} dragging
 * @property {string} token
 */

/**
 * What the server has answered, and how it is being shown.
 * @typedef {object} Outcome
 * @property {Plan | null} plan
 * @property {Plan | null} answer The plan as it came, in the API's coordinates.
 * @property {Pick<Task, "width" | "clearance" | "shapes">} asked As they were for the plan.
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
 * @property {boolean} sought The user chose that moment. Until then it is that of most cable out.
 */

/** @typedef {Task & Outcome} Scene */

export {};
