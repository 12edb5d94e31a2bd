openapi: 3.1.0
info:
  title: tetherd
  version: 1.2.0
  license: {name: MIT, identifier: MIT}
  summary: Shortest paths for robots on a cable
  description: |
    A disc robot moves on a flat map. A taut cable without thickness joins its centre to an anchor,
    and wraps around the obstacles as they are, not grown by the robot's radius. A state is where
    the robot is together with how its cable lies; it is admissible if the cable is long enough.
    Robot and cable may touch an obstacle, but never pass between two that touch each other.

    Lengths are in the map's unit and angles in radians. A JSON body may have any Content-Type,
    and may be UTF-8, UTF-16 or UTF-32. A member that is null counts as absent, except that
    `robot_radius` and a map's numbers may not be null. Any body may be sent with
    `Content-Encoding: gzip`; the size limits apply to the inflated body. Answers of 4 KB or more
    come with gzip if `Accept-Encoding` allows it.

    On a GeoJSON map in degrees, every point of a request and of its answer is [longitude,
    latitude], lengths are metres, and yaws are counted from east. With
    `Accept: application/geo+json`, a plan, a coverage or a reach is a FeatureCollection.

    Answers may gain members, and warnings, reasons and error codes may gain values. None is ever
    renamed or removed. Every answer has an X-Request-Id header. A path that is not listed here
    answers 404 `not_found`, and a listed one with another method 405 `method_not_allowed`.
servers:
  - url: /
security:
  - {}
  - token: []
tags:
  - {name: Planning, description: Paths and cable states. Nothing is stored.}
  - {name: Maps, description: "Maps kept on the server, under an id and any names."}
  - {name: Service, description: "Health, metrics, this file and the dashboard."}

paths:
  /tp:
    post:
      tags: [Planning]
      operationId: planToGoal
      summary: Go to one goal
      description: |
        The shortest path from the start to the goal, however the cable ends up lying.
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/GoalRequest"}
            example:
              map: {rows: ["......", "..##..", "......"]}
              anchor: [0.5, 1.5]
              tether_length: 8
              goal: [5.5, 1.5]
      responses:
        "200": {$ref: "#/components/responses/Plan"}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "415": {$ref: "#/components/responses/UnsupportedEncoding"}
        "422": {$ref: "#/components/responses/Impossible"}
        "500": {$ref: "#/components/responses/Failure"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /tmv:
    post:
      tags: [Planning]
      operationId: planOrderedTour
      summary: Visit goals in the order given
      description: |
        The shortest tour that keeps the order of `goals`.
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/TourRequest"}
            example:
              map: {rows: ["......", "..##..", "......"]}
              anchor: [0.5, 1.5]
              tether_length: 8
              goals: [[3, 2.5], {id: dock, position: [5.5, 1.5]}]
              finish: last_goal
      responses:
        "200": {$ref: "#/components/responses/Plan"}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "415": {$ref: "#/components/responses/UnsupportedEncoding"}
        "422": {$ref: "#/components/responses/Impossible"}
        "500": {$ref: "#/components/responses/Failure"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /ttsp:
    post:
      tags: [Planning]
      operationId: planBestTour
      summary: Visit goals in the best order
      description: |
        The shortest tour over all orders of `goals`.
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/TourRequest"}
            example:
              map: {rows: ["......", "..##..", "......"]}
              anchor: [0.5, 1.5]
              tether_length: 8
              goals: [[3, 2.5], [3, 0.5], [5.5, 1.5]]
      responses:
        "200": {$ref: "#/components/responses/Plan"}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "415": {$ref: "#/components/responses/UnsupportedEncoding"}
        "422": {$ref: "#/components/responses/Impossible"}
        "500": {$ref: "#/components/responses/Failure"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /tr:
    post:
      tags: [Planning]
      operationId: planReconfiguration
      summary: Bring the cable into a given state
      description: |
        The shortest path that ends in `target`, which may be the same place with the cable
        lying another way.
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/ReconfigurationRequest"}
            example:
              map: {rows: ["......", "..##..", "......"]}
              anchor: [0.5, 1.5]
              tether_length: 8
              target: {tether: [[0.5, 1.5], [2, 1], [4, 1], [5.5, 1.5]]}
      responses:
        "200": {$ref: "#/components/responses/Plan"}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "415": {$ref: "#/components/responses/UnsupportedEncoding"}
        "422": {$ref: "#/components/responses/Impossible"}
        "500": {$ref: "#/components/responses/Failure"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /coverage:
    post:
      tags: [Planning]
      operationId: planCoverage
      summary: Sweep an area with a tool
      description: |
        A plan that sweeps `min_share` of what a round tool on the robot can reach, for the least
        length plus `turn_cost` times its turning that is found in time.
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/CoverageRequest"}
            example:
              map: {rows: ["......", "..##..", "......"]}
              anchor: [0.5, 1.5]
              tether_length: 8
              width: 1
              region: [[[0, 0], [2, 0], [2, 3], [0, 3]]]
      responses:
        "200": {$ref: "#/components/responses/Coverage"}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "415": {$ref: "#/components/responses/UnsupportedEncoding"}
        "422": {$ref: "#/components/responses/Impossible"}
        "500": {$ref: "#/components/responses/Failure"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /configurations:
    post:
      tags: [Planning]
      operationId: listConfigurations
      summary: List the ways the cable can lie at goals
      description: |
        The `limit` admissible states with the least cable out, for each goal.
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/ConfigurationsRequest"}
            example:
              map: {rows: ["......", "..##..", "......"]}
              anchor: [0.5, 1.5]
              tether_length: 8
              goals: [[5.5, 1.5]]
      responses:
        "200": {$ref: "#/components/responses/Configurations"}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "415": {$ref: "#/components/responses/UnsupportedEncoding"}
        "422": {$ref: "#/components/responses/Impossible"}
        "500": {$ref: "#/components/responses/Failure"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /check:
    post:
      tags: [Planning]
      operationId: checkPath
      summary: Follow a path planned elsewhere
      description: |
        Drives along `path` from the start, and reports the first place where the robot hits
        something or the cable runs out. A path that fails is still a 200 answer.
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/CheckRequest"}
            example:
              map: {rows: ["......", "..##..", "......"]}
              anchor: [0.5, 1.5]
              tether_length: 8
              path: [[0.5, 1.5], [0.5, 0.5], [5.5, 0.5]]
      responses:
        "200": {$ref: "#/components/responses/Check"}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "415": {$ref: "#/components/responses/UnsupportedEncoding"}
        "422": {$ref: "#/components/responses/Impossible"}
        "500": {$ref: "#/components/responses/Failure"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /reach:
    post:
      tags: [Planning]
      operationId: findReach
      summary: Find where the robot can get to
      description: |
        The region that the robot's centre can reach on this cable.
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/ReachRequest"}
            example:
              map: {rows: ["......", "..##..", "......"]}
              anchor: [0.5, 1.5]
              tether_length: 4
      responses:
        "200": {$ref: "#/components/responses/Reach"}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "415": {$ref: "#/components/responses/UnsupportedEncoding"}
        "422": {$ref: "#/components/responses/Impossible"}
        "500": {$ref: "#/components/responses/Failure"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /maps:
    get:
      tags: [Maps]
      operationId: listMaps
      summary: List the stored maps
      responses:
        "200":
          description: Every stored map.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/MapList"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "500": {$ref: "#/components/responses/Failure"}
        "503": {$ref: "#/components/responses/Unavailable"}
    post:
      tags: [Maps]
      operationId: storeMap
      summary: Store a map
      description: |
        The id is a SHA-256 of the map's content. It does not depend on white space, the order of
        keys, or whether the map came as JSON or as two files, and it is the same in every release.
      parameters:
        - name: name
          in: query
          description: |
            Also points this name at the map, in place of any earlier one, whether or not the map
            was stored already.
          schema: {$ref: "#/components/schemas/MapName"}
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/Map"}
            example: {rows: ["......", "..##..", "......"], resolution: 0.5}
          multipart/form-data:
            schema:
              type: object
              oneOf: [{required: [image]}, {required: [map]}, {required: [geojson]}]
              properties:
                map:
                  description: A GeoJSON file, or any other JSON map, instead of the other parts.
                  type: string
                  contentMediaType: application/geo+json
                geojson: {description: Another name for `map`., type: string}
                yaml:
                  description: |
                    The ROS map's YAML file, with the keys of ImageMap. It must have `resolution`,
                    and its `image` line is ignored. Without this part every key has its default.
                  type: string
                  contentMediaType: application/yaml
                image:
                  description: The PGM, PNG or BMP file.
                  type: string
                  contentMediaType: application/octet-stream
      responses:
        "200":
          description: The map was stored already.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/StoredMap"}
        "201":
          description: The map is now on disk.
          headers:
            Location:
              description: The map's own path.
              schema: {type: string}
          content:
            application/json:
              schema: {$ref: "#/components/schemas/StoredMap"}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "415": {$ref: "#/components/responses/UnsupportedEncoding"}
        "500": {$ref: "#/components/responses/Failure"}
        "503": {$ref: "#/components/responses/Unavailable"}
        "507": {$ref: "#/components/responses/StoreFull"}

  /maps/{id}:
    parameters:
      - {name: id, in: path, required: true, schema: {$ref: "#/components/schemas/MapIdOrName"}}
    get:
      tags: [Maps]
      operationId: getMap
      summary: Get a map's outlines
      responses:
        "200":
          description: The map, ready to draw.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/OutlinedMap"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "500": {$ref: "#/components/responses/Failure"}
        "503": {$ref: "#/components/responses/Unavailable"}
    delete:
      tags: [Maps]
      operationId: deleteMap
      summary: Remove a map
      description: |
        By id, removes the map and its names. By name, removes that name, and the map too unless
        another name points at it or it was ever uploaded without a name.
      responses:
        "204": {description: It is gone.}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "500": {$ref: "#/components/responses/Failure"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /healthz:
    get:
      tags: [Service]
      operationId: getHealth
      summary: Tell whether the service is up
      security: []
      responses:
        "200":
          description: It is.
          content:
            application/json:
              schema:
                type: object
                required: [status, version]
                properties:
                  status: {const: ok}
                  version: {type: string}
        "403": {$ref: "#/components/responses/Forbidden"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /metrics:
    get:
      tags: [Service]
      operationId: getMetrics
      summary: Get Prometheus metrics
      responses:
        "200":
          description: Requests, latency, cache, queue and the share of plans proven optimal.
          content:
            text/plain:
              schema: {type: string}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /openapi.yaml:
    get:
      tags: [Service]
      operationId: getOpenApi
      summary: Get this file
      responses:
        "200":
          description: The API's description.
          content:
            application/yaml:
              schema: {description: An OpenAPI 3.1 document.}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "503": {$ref: "#/components/responses/Unavailable"}

  /:
    get:
      tags: [Service]
      operationId: getDashboard
      summary: Open the dashboard
      security: []
      responses:
        "200":
          description: A page that plans through this API.
          content:
            text/html:
              schema: {type: string}
        "403": {$ref: "#/components/responses/Forbidden"}
        "503": {$ref: "#/components/responses/Unavailable"}

components:
  securitySchemes:
    token:
      type: http
      scheme: bearer
      description: Needed only when the service was started with a token.

  responses:
    Plan:
      description: A valid plan.
      content:
        application/json:
          schema: {$ref: "#/components/schemas/Plan"}
        application/geo+json:
          schema: {$ref: "#/components/schemas/Features"}
    Coverage:
      description: A valid plan, with what it covers.
      content:
        application/json:
          schema: {$ref: "#/components/schemas/Coverage"}
        application/geo+json:
          schema: {$ref: "#/components/schemas/Features"}
    Configurations:
      description: The states at each goal.
      content:
        application/json:
          schema: {$ref: "#/components/schemas/Configurations"}
    Check:
      description: What happens along the path.
      content:
        application/json:
          schema: {$ref: "#/components/schemas/Check"}
    Reach:
      description: The reachable region.
      content:
        application/json:
          schema: {$ref: "#/components/schemas/Reach"}
        application/geo+json:
          schema: {$ref: "#/components/schemas/Features"}
    BadRequest:
      description: |
        - `invalid_json`: the body is not JSON; `detail` has the line and column.
        - `invalid_request`: a field is missing, unknown, given twice or out of range, or a gzip
          stream is broken.
        - `invalid_map`: the same within a map, or its image or YAML cannot be read.
      content:
        application/problem+json:
          schema:
            $ref: "#/components/schemas/Problem"
            properties:
              code: {enum: [invalid_json, invalid_request, invalid_map]}
    Unauthorized:
      description: |
        - `unauthorized`: the token is missing or wrong.
      headers:
        WWW-Authenticate:
          description: Names the bearer scheme.
          schema: {type: string}
      content:
        application/problem+json:
          schema:
            $ref: "#/components/schemas/Problem"
            properties:
              code: {enum: [unauthorized]}
    Forbidden:
      description: |
        - `forbidden_origin`: the Origin or Host header is not one that the service allows.
      content:
        application/problem+json:
          schema:
            $ref: "#/components/schemas/Problem"
            properties:
              code: {enum: [forbidden_origin]}
    NotFound:
      description: |
        - `not_found`: there is no such route.
        - `unknown_map`: no stored map has this id or name.
      content:
        application/problem+json:
          schema:
            $ref: "#/components/schemas/Problem"
            properties:
              code: {enum: [not_found, unknown_map]}
    MethodNotAllowed:
      description: |
        - `method_not_allowed`: the path exists, but not with this method.
      headers:
        Allow:
          description: The methods that it takes.
          schema: {type: string}
      content:
        application/problem+json:
          schema:
            $ref: "#/components/schemas/Problem"
            properties:
              code: {enum: [method_not_allowed]}
    TooLarge:
      description: |
        - `too_large`: the request is past a limit, which `detail` names with its flag.
      content:
        application/problem+json:
          schema:
            $ref: "#/components/schemas/Problem"
            properties:
              code: {enum: [too_large]}
    UnsupportedEncoding:
      description: |
        - `unsupported_encoding`: the Content-Encoding is neither identity nor gzip once.
      content:
        application/problem+json:
          schema:
            $ref: "#/components/schemas/Problem"
            properties:
              code: {enum: [unsupported_encoding]}
    Impossible:
      description: |
        - `anchor_blocked`: the anchor is inside something solid, or the robot fits nowhere near it.
        - `start_blocked`: the robot cannot be at the start.
        - `invalid_tether`: a given cable is inside an obstacle, or too long, by more than `snap`.
        - `cable_trapped`: the cable lies through a gap that the robot does not fit, and the
          request needs that part wound in or laid.
        - `unreachable`: `goals` lists each goal that cannot be reached, with its reason. It is
          empty if the `finish` or a whole `region` is what cannot.
      content:
        application/problem+json:
          schema:
            $ref: "#/components/schemas/Problem"
            required: [warnings]
            properties:
              code:
                enum: [anchor_blocked, start_blocked, invalid_tether, cable_trapped, unreachable]
    Failure:
      description: |
        - `internal_error`: a fault in the planner.
        - `storage_failure`: the data folder cannot be used, or a stored map is damaged.
      content:
        application/problem+json:
          schema:
            $ref: "#/components/schemas/Problem"
            properties:
              code: {enum: [internal_error, storage_failure]}
    Unavailable:
      description: |
        - `overloaded`: the queue or the connections are full.
        - `time_limit`: no valid plan was found within `time_limit_ms`. One may still exist.
        - `out_of_memory`: memory ran out for this request.
        - `cancelled`: the work was stopped because its client had gone.
      headers:
        Retry-After:
          description: Seconds to wait, with `overloaded` and `out_of_memory`.
          schema: {type: integer}
      content:
        application/problem+json:
          schema:
            $ref: "#/components/schemas/Problem"
            properties:
              code: {enum: [overloaded, time_limit, out_of_memory, cancelled]}
    StoreFull:
      description: |
        - `quota_exceeded`: the store's quota, its names or its disk is full.
      content:
        application/problem+json:
          schema:
            $ref: "#/components/schemas/Problem"
            properties:
              code: {enum: [quota_exceeded]}

  schemas:
    # ---- Places ----

    Point:
      type: array
      description: "[x, y], printed to within 1e-8 of the map's diagonal."
      items: {type: number}
      minItems: 2
      maxItems: 2
    Line:
      type: array
      items: {$ref: "#/components/schemas/Point"}
    Coordinates:
      description: "[x, y]. A z is ignored, and need not be a number."
      type: array
      prefixItems: [{type: number}, {type: number}, {type: [number, string, boolean, "null"]}]
      minItems: 2
      maxItems: 3
    PointObject:
      description: |
        Only x and y shape the path. A ROS message may be ROS 1's or ROS 2's. Its `frame_id` is not
        read, so it must be in the map's frame. The `orientation`, `goal_yaw` or `yaw` of a goal,
        finish or target comes back as its pose's `goal_yaw`.
      type: object
      oneOf:
        - title: Point, or one of a plan's poses
          required: [x, "y"]
          properties:
            x: {type: number}
            "y": {type: number}
          oneOf:
            - not: {required: [paid_out]}
              properties: {z: {description: Ignored.}, yaw: {description: In radians.}}
            - required: [paid_out]
              properties: {yaw: {}, distance: {}, paid_out: {}, goal: {}, goal_yaw: {}, id: {},
                           wrap: {}, twist: {}, turn: {}, goal_turn: {}}
        - title: geometry_msgs/Pose
          required: [position]
          properties:
            position: {$ref: "#/components/schemas/GivenPoint"}
            orientation: {description: A quaternion. Anything else counts as none.}
        - title: geometry_msgs/PoseStamped, PoseWithCovariance or PoseWithCovarianceStamped
          required: [pose]
          properties:
            header: {description: Ignored.}
            pose: {$ref: "#/components/schemas/GivenPoint"}
            covariance: {description: Ignored.}
        - title: geometry_msgs/PointStamped
          required: [point]
          properties:
            header: {description: Ignored.}
            point: {$ref: "#/components/schemas/GivenPoint"}
    GivenPoint:
      oneOf:
        - {$ref: "#/components/schemas/Coordinates"}
        - {$ref: "#/components/schemas/PointObject", unevaluatedProperties: false}
    GivenPoints:
      type: array
      minItems: 1
      items: {$ref: "#/components/schemas/GivenPoint"}
    GivenLine:
      oneOf:
        - {$ref: "#/components/schemas/GivenPoints"}
        - title: nav_msgs/Path
          type: object
          required: [poses]
          additionalProperties: false
          properties:
            header: {description: Ignored.}
            poses: {$ref: "#/components/schemas/GivenPoints"}
    GoalId:
      description: Your name for a goal. It comes back as it was given.
      type: [string, integer]
    Goal:
      description: A point. As an object, it may have an `id`.
      oneOf:
        - {$ref: "#/components/schemas/Coordinates"}
        - $ref: "#/components/schemas/PointObject"
          unevaluatedProperties: false
          properties:
            id: {$ref: "#/components/schemas/GoalId"}
    Goals:
      description: With none, a tour goes straight to its `finish`.
      type: array
      items: {$ref: "#/components/schemas/Goal"}
    GivenState:
      description: |
        Home is the robot at the anchor with the cable in, or as near as it fits to an anchor on a
        wall. At a bare point the cable is taken to lie the shortest way, with a warning. A state
        from an answer can be sent as it is.
      anyOf:
        - const: home
        - {$ref: "#/components/schemas/GivenPoint"}
        - {$ref: "#/components/schemas/StateObject", unevaluatedProperties: false}
    StateObject:
      type: object
      anyOf: [{required: [tether]}, {required: [position]}]
      properties:
        tether:
          $ref: "#/components/schemas/GivenLine"
          description: From the anchor to the robot. It may be slack, like an odometry trail.
        position:
          $ref: "#/components/schemas/GivenPoint"
          description: With `tether`, this must be where it ends.
        paid_out: {description: Ignored.}
        wrap: {description: Ignored.}
        self_crossing: {description: Ignored.}
    Target:
      description: A state to end in. As an object it may have an `id`, which its leg and pose get.
      anyOf:
        - const: home
        - {$ref: "#/components/schemas/Goal"}
        - $ref: "#/components/schemas/StateObject"
          unevaluatedProperties: false
          properties:
            id: {$ref: "#/components/schemas/GoalId"}

    # ---- Maps ----

    MapId: {type: string, pattern: "^[0-9a-f]{64}$"}
    MapName:
      description: |
        Up to 63 letters, digits, `.`, `_` and `-`, starting with a letter or digit. Case matters.
      type: string
      pattern: "^[A-Za-z0-9][A-Za-z0-9._-]{0,62}$"
    MapIdOrName:
      description: A stored map's id or name. Answers give the id.
      anyOf: [{$ref: "#/components/schemas/MapId"}, {$ref: "#/components/schemas/MapName"}]
    Map:
      description: In a grid each cell is a square, and everything outside the grid is solid.
      anyOf:
        - {$ref: "#/components/schemas/PolygonMap"}
        - {$ref: "#/components/schemas/ImageMap"}
        - {$ref: "#/components/schemas/OccupancyGrid"}
        - {$ref: "#/components/schemas/TextMap"}
        - {$ref: "#/components/schemas/WrappedMap"}
        - {$ref: "#/components/schemas/GeoJson"}
    GeoJson:
      description: |
        A geometry, a feature or a collection (RFC 7946). As a map, its polygons are united as the
        floor, their holes are solid, and its lines are walls. A feature's property `role` may
        instead be `obstacle`, `keep_out`, `protected` or `region`, which then applies to every
        request on the map. A floor in degrees may be 20 km across. As a shape it is its polygons
        and lines, in the map's coordinates.
      type: object
      required: [type]
      properties:
        type:
          enum: [FeatureCollection, Feature, GeometryCollection, Polygon, MultiPolygon, LineString,
                 MultiLineString, Point, MultiPoint]
        crs:
          description: |
            As a GIS writes it. If it names a projected system, coordinates are plain and nothing is
            converted.
          type: [object, string, "null"]
    Ring:
      description: |
        Wound either way, open or closed. It may touch or cross itself: its inside is what it winds
        around, and every line of it stays a wall.
      type: array
      minItems: 3
      items: {$ref: "#/components/schemas/GivenPoint"}
    Obstacles:
      description: They may overlap, touch, and reach past the map's edge.
      type: array
      items:
        anyOf:
          - {$ref: "#/components/schemas/Ring"}
          - description: Two points are a wall.
            type: array
            minItems: 2
            maxItems: 2
            items: {$ref: "#/components/schemas/GivenPoint"}
          - description: An open wall without thickness.
            type: object
            required: [line]
            additionalProperties: false
            properties:
              line: {type: array, minItems: 2, items: {$ref: "#/components/schemas/GivenPoint"}}
          - description: A circle, or with radius 0 a point. It becomes a polygon around it, within `tolerance`.
            type: object
            required: [center, radius]
            additionalProperties: false
            properties:
              center: {$ref: "#/components/schemas/GivenPoint"}
              radius: {type: number, minimum: 0}
          - description: A polygon, as in an answer.
            type: object
            required: [boundary]
            additionalProperties: false
            properties:
              boundary: {$ref: "#/components/schemas/Ring"}
              holes: {type: array, items: {$ref: "#/components/schemas/Ring"}}
              reason: {description: Ignored.}
    Shapes:
      description: Those of a map, and scans, grids and GeoJSON. They may overlap.
      anyOf:
        - type: array
          items:
            anyOf:
              - {$ref: "#/components/schemas/Obstacles/items"}
              - description: |
                  A disc at each point, as from a scan. They may be thickened by `tolerance`, or by
                  `radius` if that is more.
                type: object
                required: [points, radius]
                additionalProperties: false
                properties:
                  points: {type: array, items: {$ref: "#/components/schemas/GivenPoint"}}
                  radius: {type: number, minimum: 0}
              - description: A grid's occupied cells, at its own origin. A list may have 16 grids.
                anyOf:
                  - {$ref: "#/components/schemas/ImageMap"}
                  - {$ref: "#/components/schemas/OccupancyGrid"}
                  - {$ref: "#/components/schemas/TextMap"}
                  - {$ref: "#/components/schemas/WrappedMap"}
                  - type: object
                    required: [map_id]
                    additionalProperties: false
                    properties:
                      map_id: {type: string, description: The id or name of a stored grid.}
              - {$ref: "#/components/schemas/GeoJson"}
        - {$ref: "#/components/schemas/GeoJson"}
    PolygonMap:
      type: object
      required: [boundary]
      additionalProperties: false
      properties:
        boundary: {$ref: "#/components/schemas/Ring"}
        obstacles:
          $ref: "#/components/schemas/Obstacles"
          default: []
        unknown: {$ref: "#/components/schemas/Unknown"}
    ImageMap:
      description: |
        A ROS map: its YAML file's keys, with the image itself in place of its name. Other keys are
        ignored, unless one looks like a slip for a key that is absent, or belongs to a request or
        another form of map. Numbers may be text.
      type: object
      required: [image]
      properties:
        image:
          description: A PGM, PNG or BMP file as base64, line breaks allowed, or as a data URL.
          type: string
        resolution: {$ref: "#/components/schemas/Resolution"}
        origin: {$ref: "#/components/schemas/Origin"}
        negate:
          description: Light pixels are occupied instead of dark ones.
          type: [integer, boolean, string]
          default: 0
        occupied_thresh:
          description: A pixel whose occupancy is at or above this is occupied.
          type: [number, string]
          minimum: 0
          maximum: 1
          default: 0.65
        free_thresh: {$ref: "#/components/schemas/FreeThreshold"}
        mode:
          description: |
            Between the thresholds a pixel is unknown in `trinary` and occupied in `scale`. In
            `raw` its byte is an OccupancyGrid value.
          enum: [trinary, scale, raw]
          default: trinary
        unknown: {$ref: "#/components/schemas/Unknown"}
    OccupancyGrid:
      description: nav_msgs/OccupancyGrid as rosbridge sends it. Other members are ignored.
      type: object
      required: [info, data]
      properties:
        info:
          type: object
          required: [width, height, resolution]
          properties:
            width: {type: integer, minimum: 1}
            height: {type: integer, minimum: 1}
            resolution: {type: number, exclusiveMinimum: 0}
            origin:
              description: A geometry_msgs/Pose, turned only about z. The default is no offset.
              type: object
              required: [position]
              properties:
                position: {type: [object, array]}
                orientation: {type: object}
        data:
          description: Bottom row first, as a list or as base64. -1 is unknown.
          type: [array, string]
          items: {type: integer, minimum: -1, maximum: 100}
        free_thresh: {$ref: "#/components/schemas/FreeThreshold"}
        unknown: {$ref: "#/components/schemas/Unknown"}
    TextMap:
      type: object
      required: [rows]
      additionalProperties: false
      properties:
        rows:
          description: Top row first, all equally long. A dot, a space and 0 are free.
          type: array
          minItems: 1
          items: {type: string}
        resolution: {$ref: "#/components/schemas/Resolution"}
        origin: {$ref: "#/components/schemas/Origin"}
        unknown: {$ref: "#/components/schemas/Unknown"}
    WrappedMap:
      description: A whole rosbridge message or service response, with the map inside it.
      type: object
      anyOf: [{required: [msg]}, {required: [values]}, {required: [map]}]
      properties:
        msg: {$ref: "#/components/schemas/Map"}
        values: {$ref: "#/components/schemas/Map"}
        map: {$ref: "#/components/schemas/Map"}
        free_thresh: {$ref: "#/components/schemas/FreeThreshold"}
        unknown: {$ref: "#/components/schemas/Unknown"}
    Resolution:
      description: The side of a cell.
      type: [number, string]
      exclusiveMinimum: 0
      default: 1
    Origin:
      description: |
        The outer corner of the bottom-left cell, and the grid's yaw about it. A yaw of "-nan"
        counts as 0, with a warning.
      default: [0, 0, 0]
      oneOf:
        - {type: array, items: {type: [number, string]}, minItems: 2, maxItems: 3}
        - type: object
          required: [x, "y"]
          additionalProperties: false
          properties: {x: {type: number}, "y": {type: number}, z: {}, yaw: {type: number}}
    FreeThreshold:
      description: A pixel is free at or below this occupancy, and a grid value up to 100 times it.
      type: [number, string]
      minimum: 0
      maximum: 1
      default: 0.196
    Unknown:
      description: What unknown cells count as. `occupied` is another word for `solid`.
      enum: [solid, occupied, free]
      default: solid

    SiteShapes:
      description: The features with this role, if there are any. Rings are open, and wind either way.
      type: array
      items:
        type: object
        oneOf: [{required: [boundary, holes]}, {required: [line]}]
        properties:
          boundary: {$ref: "#/components/schemas/Line"}
          holes: {type: array, items: {$ref: "#/components/schemas/Line"}}
          line: {$ref: "#/components/schemas/Line"}
    StoredMap:
      type: object
      required: [id, bounds, warnings]
      properties:
        id: {$ref: "#/components/schemas/MapId"}
        bounds:
          description: |
            The box around the floor or the grid. Across the date line, `min` has the greater
            longitude.
          type: object
          required: [min, max]
          properties:
            min: {$ref: "#/components/schemas/Point"}
            max: {$ref: "#/components/schemas/Point"}
        resolution: {type: number, description: Only for a grid. The side of a cell.}
        degrees:
          description: Only for a GeoJSON map whose points are longitude and latitude.
          const: true
        crs: {type: string, description: Only for a projected GeoJSON map. Its system's name.}
        warnings: {$ref: "#/components/schemas/Warnings"}
    OutlinedMap:
      allOf: [{$ref: "#/components/schemas/StoredMap"}]
      required: [outlines]
      properties:
        outlines:
          $ref: "#/components/schemas/Polygons"
          description: The free space. Obstacles are its holes.
        keep_out: {$ref: "#/components/schemas/SiteShapes"}
        protected: {$ref: "#/components/schemas/SiteShapes"}
        region: {$ref: "#/components/schemas/SiteShapes"}
    MapList:
      type: object
      required: [maps]
      properties:
        maps:
          type: array
          items:
            type: object
            required: [id, names, bytes, stored_at]
            properties:
              id: {$ref: "#/components/schemas/MapId"}
              names:
                description: The names that point at this map, sorted.
                type: array
                items: {$ref: "#/components/schemas/MapName"}
              bytes: {type: integer, description: Its size in the store.}
              stored_at: {type: string, format: date-time}

    # ---- Requests ----

    Scene:
      description: What every planning request has. A field that its route lacks is an error.
      type: object
      required: [anchor, tether_length]
      oneOf: [{required: [map]}, {required: [map_id]}]
      properties:
        map:
          $ref: "#/components/schemas/Map"
          description: Cached like a stored map, but not stored.
        map_id: {$ref: "#/components/schemas/MapIdOrName"}
        obstacles:
          $ref: "#/components/schemas/Shapes"
          description: |
            Solid for this request only, on any form of map. The answer is the one for a map with
            them drawn in, but `map_id` stays that of the map alone.
        keep_out:
          $ref: "#/components/schemas/Shapes"
          description: |
            The robot stays out of these, and the cable passes over them. A robot that stands in one
            first leaves it by the shortest straight way. See docs/rules.md.
          default: []
        anchor:
          $ref: "#/components/schemas/GivenPoint"
          description: Where the cable is fixed. It may be on a wall.
        tether_length: {type: number, minimum: 0, description: The most cable that can be out.}
        robot_radius:
          description: The least distance from the robot's centre to anything solid.
          type: number
          minimum: 0
          default: 0
        tolerance:
          description: |
            How much thicker the planner may take obstacles to be; it never takes them thinner.
            The default is a twentieth of `robot_radius`, so a point robot's answer is exact.
          type: number
          minimum: 0
        snap:
          description: |
            How wrong the given positions may be. A blocked anchor, start or goal moves this far to
            the nearest place that the robot can get to, and a given `tether` to the nearest free
            line, never through a wall; each move gets a `snapped` warning. The start may also
            need this much more than `tether_length`, with a `tether_overdrawn` warning. The
            default is `tolerance`.
          type: number
          minimum: 0
        start:
          $ref: "#/components/schemas/GivenState"
          default: home
        allow_self_crossing:
          description: If false, the cable does not cross itself at any goal, or anywhere in a coverage.
          type: boolean
          default: true
        protected:
          $ref: "#/components/schemas/Shapes"
          description: The robot stays out of these, and the cable never bends around them.
          default: []
        wrap_limit:
          description: The most that the cable may turn in all, in radians, anywhere on the way.
          type: number
          minimum: 0
        twist_limit:
          description: |
            The most `twist` that the poses may lead to, in radians. Some turns then go the long way
            round. It never changes the path.
          type: number
          minimum: 3.14159
        twist:
          description: |
            The twist at the start, as from a turn counter. If the start has a yaw, only its whole
            turns count.
          type: number
          minimum: -1000000
          maximum: 1000000
        time_limit_ms:
          description: |
            For the search; preparing the map does not count. When it is up, the best valid plan
            found is the answer.
          type: number
          minimum: 0
          default: 1000
    PathOptions:
      description: What every request for a plan may have.
      type: object
      properties:
        preferred_clearance:
          description: |
            Keeps the robot's centre this far from obstacles wherever there is room and cable, and
            mid-way where there is less. It never makes a request fail. The order, the stops and
            how the cable lies stay those of the shortest plan.
          type: number
          minimum: 0
          default: 0
        spacing:
          description: Adds `poses` to the plan, at most this far apart.
          type: number
          exclusiveMinimum: 0
    GoalRequest:
      allOf: [{$ref: "#/components/schemas/Scene"}, {$ref: "#/components/schemas/PathOptions"}]
      unevaluatedProperties: false
      required: [goal]
      properties:
        goal:
          description: At a point the cable may end lying any way. At `home` it is wound in.
          oneOf: [{$ref: "#/components/schemas/Goal"}, {const: home}]
    Finish:
      description: |
        End at home, in the start state, at the last goal or swath, at a point with the cable
        lying any way, or exactly in a state.
      anyOf:
        - enum: [home, start, last_goal]
        - {$ref: "#/components/schemas/Target"}
      default: home
    TourRequest:
      allOf: [{$ref: "#/components/schemas/Scene"}, {$ref: "#/components/schemas/PathOptions"}]
      unevaluatedProperties: false
      required: [goals]
      properties:
        goals: {$ref: "#/components/schemas/Goals"}
        finish: {$ref: "#/components/schemas/Finish"}
        on_unreachable:
          description: Answer 422 `unreachable`, or leave such goals out and list them in `skipped`.
          enum: [fail, skip]
          default: fail
    CoverageRequest:
      allOf: [{$ref: "#/components/schemas/Scene"}, {$ref: "#/components/schemas/PathOptions"}]
      unevaluatedProperties: false
      required: [width]
      properties:
        width:
          description: The tool's diameter. It never works through a wall.
          type: number
          exclusiveMinimum: 0
        overlap:
          description: How much of the width neighbouring swaths share, as a length.
          type: number
          minimum: 0
          default: 0
        region:
          $ref: "#/components/schemas/Shapes"
          description: |
            What to cover, without lines; the default is the map's own regions, or else all the
            floor. The robot may drive outside.
          minItems: 1
        covered:
          description: Lines that were driven with the tool on. With `start`, this resumes a job.
          type: array
          items: {$ref: "#/components/schemas/GivenPoints"}
          default: []
        min_share:
          description: |
            Of what the tool can reach. At 1, nothing is left that is wider than `tolerance`, or
            than 0.002 of the width if that is more.
          type: number
          exclusiveMinimum: 0
          maximum: 1
          default: 0.99
        angle:
          description: The swaths' direction. The default is the best in each room.
          type: number
          minimum: -6.284
          maximum: 6.284
        turn_cost:
          description: The length that a radian of turning is worth. The default is the width.
          type: number
          minimum: 0
        edge_passes:
          description: At least so many passes along walls and the region's border.
          type: integer
          minimum: 0
          default: 0
        finish: {$ref: "#/components/schemas/Finish"}
    ReconfigurationRequest:
      allOf: [{$ref: "#/components/schemas/Scene"}, {$ref: "#/components/schemas/PathOptions"}]
      unevaluatedProperties: false
      required: [target]
      properties:
        target: {$ref: "#/components/schemas/Target"}
    ConfigurationsRequest:
      allOf: [{$ref: "#/components/schemas/Scene"}]
      unevaluatedProperties: false
      required: [goals]
      properties:
        goals: {$ref: "#/components/schemas/Goals"}
        limit: {type: integer, minimum: 0, default: 100, description: States to list for a goal.}
    CheckRequest:
      allOf: [{$ref: "#/components/schemas/Scene"}]
      unevaluatedProperties: false
      required: [path]
      properties:
        path:
          $ref: "#/components/schemas/GivenLine"
          description: |
            The robot moves straight from each point to the next. The first is where `start` is.
            Without `start`, a first point away from home is taken as a bare start point.
    ReachRequest:
      allOf: [{$ref: "#/components/schemas/Scene"}]
      unevaluatedProperties: false

    # ---- Answers ----

    State:
      type: object
      required: [position, tether, paid_out, wrap, self_crossing]
      properties:
        position: {$ref: "#/components/schemas/Point"}
        tether:
          $ref: "#/components/schemas/Line"
          description: The taut cable, from the anchor to the robot.
        paid_out: {type: number, description: Its length.}
        wrap: {type: number, description: "The sum of the angles by which it turns, in radians."}
        self_crossing: {type: boolean}
    Polygon:
      description: Its boundary runs counter-clockwise and its holes clockwise. Rings are open.
      type: object
      required: [boundary, holes]
      properties:
        boundary: {$ref: "#/components/schemas/Line"}
        holes: {type: array, items: {$ref: "#/components/schemas/Line"}}
    Polygons:
      type: array
      items: {$ref: "#/components/schemas/Polygon"}
    Warnings:
      type: array
      items:
        type: object
        required: [code, detail]
        properties:
          code:
            description: docs/api.md says what each one means.
            type: string
            examples:
              - snapped
              - assumed_shortest_tether
              - ambiguous_point
              - ambiguous_tether
              - list_cut_short
              - self_crossing_target
              - repaired_polygon
              - unknown_grey_is_free
              - no_free_space
              - looks_like_binary_grid
              - looks_like_costmap
              - looks_like_degrees
              - crs_not_to_scale
              - tether_overdrawn
              - clearance_incomplete
              - start_ignored
              - ros_releases_differ
              - negate_ignored
              - yaw_not_a_number
              - bytes_after_pixels
              - cable_still_out
              - coverage_incomplete
              - self_crossing_start
              - start_kept_out
              - home_kept_out
              - start_breaks_rule
              - twist_needs_poses
          detail: {type: string}
          position:
            $ref: "#/components/schemas/Point"
            description: |
              With `ambiguous_tether`, where the cable could lie another way. With `start_kept_out`,
              where the robot starts. With `home_kept_out`, the new home.
    UnreachableGoals:
      type: array
      items:
        type: object
        required: [goal, reason]
        properties:
          goal: {type: integer, description: An index into the request's goals.}
          id: {$ref: "#/components/schemas/GoalId"}
          reason:
            enum:
              - tether_too_short
              - outside_map
              - in_obstacle
              - unknown_space
              - robot_does_not_fit
              - disconnected
              - self_crossing
              - kept_out
              - cable_not_allowed
              - too_much_wrap
          required_tether_length:
            description: |
              With `tether_too_short`, a length of cable that reaches this goal. If `proven`, no
              cable within `tether_length` does. With `cable_not_allowed`, only if a longer cable
              could go another way, and there are no zones.
            type: number
          required_wrap_limit:
            description: |
              With `too_much_wrap`, a `wrap_limit` that reaches this goal. With another reason, only
              if the way that takes `required_tether_length` needs it too.
            type: number
          proven:
            description: |
              With the reasons that a search decides. False if it found no cable that will do, but
              could not rule one out.
            type: boolean
          sufficient_tolerance:
            description: Only if `tolerance` alone closes the way to this goal. This value opens it.
            type: number
    Stats:
      description: The only part of an optimal answer that varies between runs.
      type: object
      required: [cache, configurations, ups, ms]
      properties:
        cache:
          type: object
          required: [map, goal_hits, goal_misses]
          properties:
            map: {enum: [hit, miss], description: Whether the map was ready for this radius.}
            goal_hits: {type: integer, description: Goals whose states were cached.}
            goal_misses: {type: integer}
        configurations:
          description: The number of states considered at each goal.
          type: array
          items: {type: integer}
        ups: {type: integer, description: Pairs of states between which a path was shortened.}
        ms:
          description: Milliseconds spent in each stage.
          type: object
          required: [map, configurations, ups, solve, total]
          additionalProperties: {type: number}
    Answer:
      type: object
      required: [warnings, map_id, stats]
      properties:
        warnings: {$ref: "#/components/schemas/Warnings"}
        map_id:
          $ref: "#/components/schemas/MapId"
          description: For an inline map, the id that storing it would give.
        stats: {$ref: "#/components/schemas/Stats"}
    Plan:
      allOf: [{$ref: "#/components/schemas/Answer"}]
      required: [length, optimal, lower_bound, max_paid_out, max_wrap, path, start, end, order, legs,
                 skipped]
      properties:
        length: {type: number, description: Of `path`.}
        optimal:
          description: |
            True only if `path` is proven shortest, for the map as prepared within `tolerance`. So
            it is false when `preferred_clearance` has made the path longer.
          type: boolean
        lower_bound: {type: number, description: No plan on that map is shorter.}
        max_paid_out: {type: number, description: The most cable out anywhere on the way.}
        max_wrap: {type: number, description: The most `wrap` anywhere on the way.}
        path: {$ref: "#/components/schemas/Line"}
        start: {$ref: "#/components/schemas/State"}
        end: {$ref: "#/components/schemas/State"}
        order:
          description: Indices into the request's goals, as visited.
          type: array
          items: {type: integer}
        legs:
          description: One for each visit, then one for the way to `finish` if there is one.
          type: array
          items:
            type: object
            required: [goal, length, path, end]
            properties:
              goal:
                description: Null for the way to `finish`, and for the one leg of /tr.
                type: [integer, "null"]
              id: {$ref: "#/components/schemas/GoalId"}
              working: {type: boolean, description: In a coverage. Whether the tool must be on.}
              length: {type: number}
              path: {$ref: "#/components/schemas/Line"}
              end: {$ref: "#/components/schemas/State"}
        skipped: {$ref: "#/components/schemas/UnreachableGoals"}
        poses:
          description: With `spacing`. At every bend and stop of `path`, and at most that far apart.
          type: array
          items:
            type: object
            required: [x, "y", yaw, distance, paid_out, wrap, twist, turn]
            properties:
              x: {type: number}
              "y": {type: number}
              yaw:
                description: |
                  Towards the next pose. The last keeps the one before. In a plan of length 0 it is
                  `goal_yaw`, or else the way that the start faces.
                type: number
              working:
                description: In a coverage. Whether the tool must be on from here to the next pose.
                type: boolean
              goal_yaw:
                description: Only at a goal, finish or target that has an orientation. From -π to π.
                type: number
              distance: {type: number, description: Along the path from its start.}
              paid_out: {type: number, description: The cable out here.}
              wrap: {type: number, description: The cable's wrap here.}
              twist:
                description: |
                  `yaw` less the cable's direction at the robot, counted through whole turns. It is
                  0 when the robot drives straight away from the cable's last bend.
                type: number
              turn:
                description: |
                  The rotation on the spot that leads to `yaw`, counter-clockwise. At the first pose
                  it is 0, unless the start has a yaw or the request a `twist`.
                type: number
              goal_turn:
                description: |
                  With `goal_yaw`, the rotation that leads to it. `turn` less this then leads on to
                  `yaw`.
                type: number
              goal: {type: integer, description: "Only at a goal: its index in the request."}
              id: {$ref: "#/components/schemas/GoalId"}
    Coverage:
      allOf: [{$ref: "#/components/schemas/Plan"}]
      required: [coverage, missed]
      properties:
        coverage:
          type: object
          required: [region, reachable, covered, turning]
          properties:
            region: {type: number, description: The area of the floor in the region.}
            reachable: {type: number, description: The part of that which the tool can get to.}
            covered: {type: number, description: "The part of that which is swept, by now or before."}
            turning: {type: number, description: Along `path`.}
        missed:
          description: The rest of the region.
          type: array
          items:
            allOf: [{$ref: "#/components/schemas/Polygon"}]
            required: [reason]
            properties:
              reason: {enum: [out_of_reach, left]}
    Configurations:
      allOf: [{$ref: "#/components/schemas/Answer"}]
      required: [goals]
      properties:
        goals:
          type: array
          items:
            type: object
            required: [goal, count, complete, configurations]
            properties:
              goal: {type: integer}
              id: {$ref: "#/components/schemas/GoalId"}
              count:
                description: Of all admissible states if `complete`. An unreachable goal has 0.
                type: integer
              complete: {type: boolean}
              configurations:
                description: Least cable first.
                type: array
                items: {$ref: "#/components/schemas/State"}
    Check:
      description: The lengths, `max_wrap` and `end` go as far as the violation, if there is one.
      allOf: [{$ref: "#/components/schemas/Answer"}]
      required: [valid, length, max_paid_out, max_wrap, start, end, violation]
      properties:
        valid: {type: boolean}
        length: {type: number}
        max_paid_out: {type: number}
        max_wrap: {type: number}
        start: {$ref: "#/components/schemas/State"}
        end: {$ref: "#/components/schemas/State"}
        violation:
          description: Null when the path is valid.
          type: [object, "null"]
          required: [reason, position, index]
          properties:
            reason:
              description: "`self_crossing` is about the path's end, and only if that is not allowed."
              enum: [collision, tether_too_short, self_crossing, kept_out, cable_not_allowed,
                     too_much_wrap]
            position: {$ref: "#/components/schemas/Point"}
            index: {type: integer, description: The point of `path` that the robot was moving to.}
    Reach:
      allOf: [{$ref: "#/components/schemas/Answer"}]
      required: [polygons, proven]
      properties:
        polygons: {$ref: "#/components/schemas/Polygons"}
        proven:
          description: |
            The robot can always get everywhere in `polygons`. If this is false, it may also get a
            little further.
          type: boolean
    Features:
      description: A plan, a coverage or a reach as GeoJSON. docs/geojson.md lists the properties.
      allOf: [{$ref: "#/components/schemas/Answer"}]
      required: [type, features]
      properties:
        type: {const: FeatureCollection}
        crs: {type: object, additionalProperties: true, description: Unless the map is in degrees.}
        skipped: {$ref: "#/components/schemas/UnreachableGoals"}
        features:
          type: array
          items:
            type: object
            required: [type, geometry, properties]
            properties:
              type: {const: Feature}
              geometry:
                type: object
                required: [type, coordinates]
                additionalProperties: true
                properties:
                  type: {enum: [Point, LineString, Polygon]}
              properties:
                type: object
                required: [kind]
                additionalProperties: true
                properties:
                  kind: {enum: [path, leg, stop, tether, pose, missed, reach]}
    Problem:
      description: RFC 9457.
      type: object
      required: [status, code, title, detail]
      properties:
        status: {type: integer}
        code: {type: string, description: What a program should test.}
        title: {type: string}
        detail: {type: string, description: What is wrong and what to change.}
        pointer: {type: string, format: json-pointer, description: The field at fault.}
        goals:
          $ref: "#/components/schemas/UnreachableGoals"
          description: With `unreachable`.
        warnings:
          $ref: "#/components/schemas/Warnings"
          description: With status 422. They include the map's, which are often the cause.
        position:
          $ref: "#/components/schemas/Point"
          description: |
            With `invalid_tether`, where the cable is at fault; with `cable_trapped`, the gap; with
            `anchor_blocked` and `start_blocked`, the blocked point.
        sufficient_snap:
          description: |
            With status 422, if a larger `snap` would cure the refusal. This one does. None is given
            that would guess at a side of an obstacle, or is far beyond any error of position.
          type: number
        gap_width:
          description: With `cable_trapped`, the width of the gap at `position`.
          type: number
        sufficient_robot_radius:
          description: |
            With `cable_trapped`, a `robot_radius` that could follow the whole cable: half of its
            narrowest gap, less the tolerance. It has been tried with the rest of the request.
          type: number
