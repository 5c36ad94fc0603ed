openapi: 3.0.3
info:
  title: hyperfastd
  version: "1"
  description: >
    The plain HTTP routes of hyperfastd. Ids are always strings, and lists are sorted: integers as
    numbers, names by byte. A limit of 0 means the default, and one above the server's maximum is
    lowered to it. Under "Accept: application/proto" a query gives the protobuf message of its
    schema's name, from graph.proto.
servers:
  - url: http://127.0.0.1:7470
security:
  - {}
  - token: []

paths:
  /v1/graphs:
    get:
      operationId: ListGraphs
      summary: The graphs being served, and the files refused
      responses:
        "200": {$ref: "#/components/responses/ListGraphsReply"}
        default: {$ref: "#/components/responses/Error"}
  /v1/graphs/{graph}:
    get:
      operationId: GetGraph
      summary: Counts, sizes, capabilities and version
      parameters:
        - $ref: "#/components/parameters/graph"
      responses:
        "200": {$ref: "#/components/responses/Graph"}
        "304": {$ref: "#/components/responses/Unchanged"}
        default: {$ref: "#/components/responses/Error"}
  /v1/graphs/{graph}/successors:
    get:
      operationId: Successors
      summary: One page of the nodes that a node points to
      parameters:
        - $ref: "#/components/parameters/graph"
        - $ref: "#/components/parameters/node"
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/page_token"
        - $ref: "#/components/parameters/value"
        - $ref: "#/components/parameters/order"
        - $ref: "#/components/parameters/where"
      responses:
        "200": {$ref: "#/components/responses/NodeList"}
        "304": {$ref: "#/components/responses/Unchanged"}
        default: {$ref: "#/components/responses/Error"}
  /v1/graphs/{graph}/predecessors:
    get:
      operationId: Predecessors
      summary: One page of the nodes that point to a node
      parameters:
        - $ref: "#/components/parameters/graph"
        - $ref: "#/components/parameters/node"
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/page_token"
        - $ref: "#/components/parameters/value"
        - $ref: "#/components/parameters/order"
        - $ref: "#/components/parameters/where"
      responses:
        "200": {$ref: "#/components/responses/NodeList"}
        "304": {$ref: "#/components/responses/Unchanged"}
        default: {$ref: "#/components/responses/Error"}
  /v1/graphs/{graph}/lists:
    get:
      operationId: Lists
      summary: The first pages of many nodes, in request order
      parameters:
        - $ref: "#/components/parameters/graph"
        - $ref: "#/components/parameters/nodes"
        - name: direction
          in: query
          description: Successors or predecessors
          schema: {type: string, enum: [out, in], default: out}
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/value"
        - $ref: "#/components/parameters/order"
        - $ref: "#/components/parameters/where"
      responses:
        "200": {$ref: "#/components/responses/ListsReply"}
        "304": {$ref: "#/components/responses/Unchanged"}
        default: {$ref: "#/components/responses/Error"}
  /v1/graphs/{graph}/degree:
    get:
      operationId: Degree
      summary: The length of a node's list
      parameters:
        - $ref: "#/components/parameters/graph"
        - $ref: "#/components/parameters/node"
        - $ref: "#/components/parameters/direction"
        - $ref: "#/components/parameters/where"
      responses:
        "200": {$ref: "#/components/responses/DegreeReply"}
        "304": {$ref: "#/components/responses/Unchanged"}
        default: {$ref: "#/components/responses/Error"}
  /v1/graphs/{graph}/has-arc:
    get:
      operationId: HasArc
      summary: Whether one node points to another
      parameters:
        - $ref: "#/components/parameters/graph"
        - $ref: "#/components/parameters/from"
        - $ref: "#/components/parameters/to"
      responses:
        "200": {$ref: "#/components/responses/HasArcReply"}
        "304": {$ref: "#/components/responses/Unchanged"}
        default: {$ref: "#/components/responses/Error"}
  /v1/graphs/{graph}/common:
    get:
      operationId: Common
      summary: The neighbors that all the given nodes share
      parameters:
        - $ref: "#/components/parameters/graph"
        - $ref: "#/components/parameters/nodes"
        - $ref: "#/components/parameters/direction"
        - name: directions
          in: query
          description: One for each node, in place of direction; out and in give the stops between two
          schema: {type: array, items: {type: string, enum: [out, in, both]}}
        - $ref: "#/components/parameters/where"
        - $ref: "#/components/parameters/skip_unknown"
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/page_token"
      responses:
        "200": {$ref: "#/components/responses/NodePage"}
        "304": {$ref: "#/components/responses/Unchanged"}
        default: {$ref: "#/components/responses/Error"}
  /v1/graphs/{graph}/search:
    get:
      operationId: Search
      summary: The nodes whose id starts with a prefix
      parameters:
        - $ref: "#/components/parameters/graph"
        - name: prefix
          in: query
          description: Empty gives every node
          schema: {type: string}
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/page_token"
      responses:
        "200": {$ref: "#/components/responses/NodePage"}
        "304": {$ref: "#/components/responses/Unchanged"}
        default: {$ref: "#/components/responses/Error"}
  /v1/graphs/{graph}/neighborhood:
    get:
      operationId: Neighborhood
      summary: Breadth-first search from one or more seeds, whole or sampled
      parameters:
        - $ref: "#/components/parameters/graph"
        - $ref: "#/components/parameters/nodes"
        - $ref: "#/components/parameters/direction"
        - name: depth
          in: query
          description: Hops; 0 gives the seeds alone
          schema: {type: integer, minimum: 0, default: 1}
        - name: arcs
          in: query
          description: Also give the arcs that were followed
          schema: {type: boolean, default: false}
        - name: induced
          in: query
          description: Give every arc between two nodes of the reply instead
          schema: {type: boolean, default: false}
        - name: counts_only
          in: query
          description: Give no ids
          schema: {type: boolean, default: false}
        - name: details
          in: query
          description: Also give each node's degree and coordinates
          schema: {type: boolean, default: false}
        - name: sample
          in: query
          description: The most neighbors to follow per node, by hop; the last serves the rest
          schema: {type: array, items: {type: integer, minimum: 0}}
        - name: seed
          in: query
          description: The same seed draws the same samples
          schema: {type: integer, minimum: 0}
        - $ref: "#/components/parameters/value"
        - $ref: "#/components/parameters/where"
        - $ref: "#/components/parameters/weight"
        - $ref: "#/components/parameters/skip_unknown"
        - $ref: "#/components/parameters/max_nodes"
        - $ref: "#/components/parameters/max_arcs"
        - $ref: "#/components/parameters/max_time_ms"
      responses:
        "200": {$ref: "#/components/responses/NeighborhoodReply"}
        "304": {$ref: "#/components/responses/Unchanged"}
        default: {$ref: "#/components/responses/Error"}
  /v1/graphs/{graph}/path:
    get:
      operationId: Path
      summary: One of the shortest paths, or no nodes if there is none
      parameters:
        - $ref: "#/components/parameters/graph"
        - $ref: "#/components/parameters/from"
        - $ref: "#/components/parameters/to"
        - $ref: "#/components/parameters/direction"
        - name: max_length
          in: query
          description: In arcs; 0 is any. Not with a weight
          schema: {type: integer, minimum: 0}
        - $ref: "#/components/parameters/where"
        - $ref: "#/components/parameters/weight"
        - $ref: "#/components/parameters/max_nodes"
        - $ref: "#/components/parameters/max_arcs"
        - $ref: "#/components/parameters/max_time_ms"
      responses:
        "200": {$ref: "#/components/responses/PathReply"}
        "304": {$ref: "#/components/responses/Unchanged"}
        default: {$ref: "#/components/responses/Error"}
  /v1/graphs/{graph}/related:
    get:
      operationId: Related
      summary: The best of the nodes near the seeds, without them and their neighbors
      parameters:
        - $ref: "#/components/parameters/graph"
        - $ref: "#/components/parameters/nodes"
        - $ref: "#/components/parameters/direction"
        - $ref: "#/components/parameters/ranked"
        - name: method
          in: query
          description: Count the paths of two arcs, or personalised PageRank
          schema: {type: string, enum: [common, pagerank], default: common}
        - name: side
          in: query
          description: In a graph of users and items, rank the seeds' own kind or the other
          schema: {type: string, enum: [any, same, other], default: any}
        - name: tolerance
          in: query
          description: The error bound for PageRank to reach; 0 is 1e-6, or what a fixed effort gives
          schema: {type: number, minimum: 0, maximum: 1, default: 0}
        - $ref: "#/components/parameters/where"
        - $ref: "#/components/parameters/weight"
        - $ref: "#/components/parameters/skip_unknown"
        - $ref: "#/components/parameters/max_nodes"
        - $ref: "#/components/parameters/max_arcs"
        - $ref: "#/components/parameters/max_time_ms"
      responses:
        "200": {$ref: "#/components/responses/RelatedReply"}
        "304": {$ref: "#/components/responses/Unchanged"}
        default: {$ref: "#/components/responses/Error"}
  /v1/graphs/{graph}/top:
    get:
      operationId: Top
      summary: The nodes of the highest degree, up to 10000
      parameters:
        - $ref: "#/components/parameters/graph"
        - $ref: "#/components/parameters/counted"
        - $ref: "#/components/parameters/ranked"
      responses:
        "200": {$ref: "#/components/responses/TopReply"}
        "304": {$ref: "#/components/responses/Unchanged"}
        default: {$ref: "#/components/responses/Error"}
  /v1/graphs/{graph}/degrees:
    get:
      operationId: Degrees
      summary: How many nodes have each degree
      parameters:
        - $ref: "#/components/parameters/graph"
        - $ref: "#/components/parameters/counted"
      responses:
        "200": {$ref: "#/components/responses/DegreesReply"}
        "304": {$ref: "#/components/responses/Unchanged"}
        default: {$ref: "#/components/responses/Error"}
  /v1/graphs/{graph}/versions:
    get:
      operationId: Versions
      summary: The served version, and those that are kept for a rollback
      parameters:
        - $ref: "#/components/parameters/graph"
      responses:
        "200": {$ref: "#/components/responses/VersionsReply"}
        default: {$ref: "#/components/responses/Error"}
  /v1/graphs/{graph}/rollback:
    post:
      operationId: Rollback
      summary: Serve a kept version again
      security: [{token: []}]
      parameters:
        - $ref: "#/components/parameters/graph"
        - {name: version, in: query, description: By default the one before the served one, schema: {type: string}}
        - $ref: "#/components/parameters/ifMatch"
        - $ref: "#/components/parameters/ifNoneMatch"
      responses:
        "200": {$ref: "#/components/responses/Graph"}
        "412": {$ref: "#/components/responses/Error"}
        default: {$ref: "#/components/responses/Error"}
  /v1/graphs/{graph}/snapshot:
    get:
      operationId: Pull
      summary: The file being served
      parameters:
        - $ref: "#/components/parameters/graph"
        - $ref: "#/components/parameters/ifMatch"
        - $ref: "#/components/parameters/ifNoneMatch"
        - {name: Range, in: header, description: One range of bytes, schema: {type: string}}
        - {name: If-Range, in: header, description: The ETag that the range is of, schema: {type: string}}
      responses:
        "200":
          description: A .hfg file
          content: {application/octet-stream: {schema: {type: string, format: binary}}}
          headers:
            Hyperfast-Checksum: {description: "xxh3=HEX, of the file", schema: {type: string}}
        "206":
          description: The range that was asked for
          content: {application/octet-stream: {schema: {type: string, format: binary}}}
        "304": {$ref: "#/components/responses/Unchanged"}
        "412": {$ref: "#/components/responses/Error"}
        "416": {$ref: "#/components/responses/Error"}
        default: {$ref: "#/components/responses/Error"}
    put:
      operationId: Upload
      summary: Verify a .hfg file, convert it if it is an archive, and serve it
      security: [{token: []}]
      requestBody:
        required: true
        content: {application/octet-stream: {schema: {type: string, format: binary}}}
      parameters:
        - $ref: "#/components/parameters/graph"
        - {name: force, in: query, description: Pass the server's guard_swaps, schema: {type: boolean}}
        - $ref: "#/components/parameters/ifMatch"
        - $ref: "#/components/parameters/ifNoneMatch"
      responses:
        "200": {$ref: "#/components/responses/Graph"}
        "412": {$ref: "#/components/responses/Error"}
        default: {$ref: "#/components/responses/Error"}
    delete:
      operationId: Unload
      summary: Stop serving a graph, and delete its file and its kept versions
      security: [{token: []}]
      parameters:
        - $ref: "#/components/parameters/graph"
        - $ref: "#/components/parameters/ifMatch"
        - $ref: "#/components/parameters/ifNoneMatch"
      responses:
        "200":
          description: Done
          content: {application/json: {schema: {type: object}}}
        "412": {$ref: "#/components/responses/Error"}
        default: {$ref: "#/components/responses/Error"}
  /healthz:
    get:
      operationId: Health
      summary: Whether the daemon runs
      security: []
      responses:
        "200": {$ref: "#/components/responses/Status"}
        default: {$ref: "#/components/responses/Error"}
  /readyz:
    get:
      operationId: Ready
      summary: Whether it should get traffic
      security: []
      responses:
        "200": {$ref: "#/components/responses/Status"}
        default: {$ref: "#/components/responses/Error"}
  /metrics:
    get:
      operationId: Metrics
      summary: Counters, gauges and latency histograms
      responses:
        "200":
          description: Prometheus's text format
          content: {text/plain: {schema: {type: string}}}
        default: {$ref: "#/components/responses/Error"}

components:
  securitySchemes:
    token:
      type: http
      scheme: bearer
      description: The admin token for changes. For the rest, the read token if one is set.

  parameters:
    graph: {name: graph, in: path, required: true, schema: {type: string}}
    ifMatch: {name: If-Match, in: header, description: "Versions in quotes, or *", schema: {type: string}}
    ifNoneMatch: {name: If-None-Match, in: header, description: "Versions in quotes, or *", schema: {type: string}}
    node: {name: node, in: query, required: true, schema: {type: string}}
    nodes: {name: node, in: query, required: true, schema: {type: array, items: {type: string}}}
    from: {name: from, in: query, required: true, schema: {type: string}}
    to: {name: to, in: query, required: true, schema: {type: string}}
    direction:
      name: direction
      in: query
      description: in and both need a graph with predecessors
      schema: {type: string, enum: [out, in, both], default: out}
    limit:
      name: limit
      in: query
      description: Nodes in a page
      schema: {type: integer, minimum: 0, default: 10000}
    counted:
      name: direction
      in: query
      description: both counts distinct neighbors, and needs a graph with predecessors
      schema: {type: string, enum: [out, in, both], default: out}
    ranked:
      name: limit
      in: query
      description: Nodes to give at most
      schema: {type: integer, minimum: 0, default: 10}
    value:
      name: value
      in: query
      description: Columns to give, with an entry for each node of a list or arc of a neighborhood
      schema: {type: array, items: {type: string}}
    order:
      name: order
      in: query
      description: NAME or -NAME, to sort up or down by that column; ties by id, missing values last
      schema: {type: string}
    where:
      name: where
      in: query
      description: "Conditions that an arc must all pass: NAME, one of = != < <= > >=, and a value"
      schema: {type: array, items: {type: string}, example: ["rating>=4"]}
    weight:
      name: weight
      in: query
      description: A column of numbers, none negative, that paths add up and samples and walks follow
      schema: {type: string}
    skip_unknown:
      name: skip_unknown
      in: query
      description: Leave unknown nodes out, and list them as unknown
      schema: {type: boolean, default: false}
    page_token:
      name: page_token
      in: query
      description: The last reply's nextPageToken
      schema: {type: string}
    max_nodes:
      name: max_nodes
      in: query
      description: Nodes to visit at most; by default 100000 for a neighborhood
      schema: {type: integer, minimum: 0}
    max_arcs:
      name: max_arcs
      in: query
      description: Arcs to read at most
      schema: {type: integer, minimum: 0}
    max_time_ms:
      name: max_time_ms
      in: query
      description: Milliseconds to run at most
      schema: {type: integer, minimum: 0}

  responses:
    Unchanged:
      description: If-None-Match holds the current ETag
    Error:
      description: The cause and the cure
      content:
        application/json: {schema: {$ref: "#/components/schemas/Error"}}
    Status:
      description: It is so
      content:
        application/json: {schema: {$ref: "#/components/schemas/Status"}}
    ListGraphsReply:
      description: The graphs, by name
      content:
        application/json: {schema: {$ref: "#/components/schemas/ListGraphsReply"}}
        application/proto: {}
    Graph:
      description: The graph
      content:
        application/json: {schema: {$ref: "#/components/schemas/Graph"}}
        application/proto: {}
    NodeList:
      description: A page of the list
      content:
        application/json: {schema: {$ref: "#/components/schemas/NodeList"}}
        application/proto: {}
    ListsReply:
      description: One entry per node asked for
      content:
        application/json: {schema: {$ref: "#/components/schemas/ListsReply"}}
        application/proto: {}
    DegreeReply:
      description: The degree
      content:
        application/json: {schema: {$ref: "#/components/schemas/DegreeReply"}}
        application/proto: {}
    HasArcReply:
      description: The answer
      content:
        application/json: {schema: {$ref: "#/components/schemas/HasArcReply"}}
        application/proto: {}
    NodePage:
      description: A page of nodes
      content:
        application/json: {schema: {$ref: "#/components/schemas/NodePage"}}
        application/proto: {}
    NeighborhoodReply:
      description: Level i is at distance i from the nearest seed
      content:
        application/json: {schema: {$ref: "#/components/schemas/NeighborhoodReply"}}
        application/proto: {}
    PathReply:
      description: The path, from its start
      content:
        application/json: {schema: {$ref: "#/components/schemas/PathReply"}}
        application/proto: {}
    RelatedReply:
      description: Best first, and ties by id
      content:
        application/json: {schema: {$ref: "#/components/schemas/RelatedReply"}}
        application/proto: {}
    TopReply:
      description: Highest first, and ties by id
      content:
        application/json: {schema: {$ref: "#/components/schemas/TopReply"}}
        application/proto: {}
    DegreesReply:
      description: Each degree that occurs, ascending, and its number of nodes
      content:
        application/json: {schema: {$ref: "#/components/schemas/DegreesReply"}}
        application/proto: {}
    VersionsReply:
      description: Newest first. A rollback goes to the one after the served one
      content:
        application/json: {schema: {$ref: "#/components/schemas/VersionsReply"}}
        application/proto: {}

  schemas:
    Ids: {type: array, items: {type: string}}
    Counts: {type: array, items: {type: integer, format: int64}}
    Real:
      oneOf: [{type: number}, {type: string, enum: [Infinity, -Infinity, NaN]}]
    Integer:
      description: From 2^53 on it is a string, since a double would round it
      oneOf: [{type: integer, format: int64}, {type: string}]
    Type: {type: string, enum: [integer, decimal, float, time, label]}
    Columns: {type: array, items: {$ref: "#/components/schemas/Column"}}
    Column:
      type: object
      required: [name, type, missing, scale]
      properties:
        name: {type: string}
        type: {$ref: "#/components/schemas/Type"}
        numbers:
          description: Decimals and floats
          type: array
          items: {$ref: "#/components/schemas/Real"}
        integers:
          description: >
            Integers; times in units of 10^-scale seconds since 1970 UTC; and decimals of more than
            15 digits, times 10^scale
          type: array
          items: {$ref: "#/components/schemas/Integer"}
        labels: {type: array, items: {type: string}}
        missing:
          description: The places, from 0, of the entries that only hold a place
          type: array
          items: {type: integer, format: int64}
        scale: {type: integer}
    Error:
      type: object
      required: [code, message]
      properties:
        code: {type: string}
        message: {type: string}
    Status:
      type: object
      required: [status]
      properties:
        status: {type: string, enum: [ok]}
    ListGraphsReply:
      type: object
      required: [graphs, refused]
      properties:
        graphs: {type: array, items: {$ref: "#/components/schemas/Graph"}}
        refused: {type: array, items: {$ref: "#/components/schemas/Refusal"}}
    VersionsReply:
      type: object
      required: [versions]
      properties:
        versions: {type: array, items: {$ref: "#/components/schemas/Version"}}
    Version:
      type: object
      required: [version, served, time, nodes, arcs, bytes]
      properties:
        version: {type: string}
        served: {type: boolean}
        time: {type: string, format: date-time, description: When it arrived on this replica}
        nodes: {type: integer, format: int64}
        arcs: {type: integer, format: int64}
        bytes: {type: integer, format: int64}
    Refusal:
      type: object
      required: [name, reason]
      properties:
        name: {type: string}
        reason: {type: string}
    Graph:
      type: object
      required: [name, version, nodes, arcs, bytes, sizes, maxDegree, integerIds, symmetric,
                 predecessors, relabelled, archive, model, index, stride, formatVersion]
      properties:
        name: {type: string}
        version: {type: string, description: Changes with the content}
        nodes: {type: integer, format: int64}
        arcs: {type: integer, format: int64}
        bytes: {type: integer, format: int64}
        sizes: {$ref: "#/components/schemas/Sizes"}
        maxDegree: {type: integer, format: int64}
        integerIds: {type: boolean}
        symmetric: {type: boolean}
        predecessors: {type: boolean}
        relabelled: {type: boolean}
        archive: {type: boolean}
        model: {type: string}
        index: {type: string}
        stride: {type: integer, format: int64}
        formatVersion: {type: integer}
        columns: {type: array, items: {$ref: "#/components/schemas/ColumnInfo"}}
    ColumnInfo:
      type: object
      required: [name, type, scale, missing, least, most, labels, bytes]
      properties:
        name: {type: string}
        type: {$ref: "#/components/schemas/Type"}
        scale: {type: integer}
        missing: {type: integer, format: int64, description: Arcs without a value}
        least: {type: string, description: As exports write it}
        most: {type: string}
        labels: {type: integer, format: int64, description: How many differ}
        bytes: {type: integer, format: int64}
    Sizes:
      type: object
      required: [header, model, rings, lists, index, ids, transpose]
      properties:
        header: {type: integer, format: int64}
        model: {type: integer, format: int64}
        rings: {type: integer, format: int64}
        lists: {type: integer, format: int64}
        index: {type: integer, format: int64}
        ids: {type: integer, format: int64}
        transpose: {type: integer, format: int64}
        values: {type: integer, format: int64}
    NodeList:
      type: object
      required: [node, degree, nodes, nextPageToken]
      properties:
        node: {type: string}
        degree: {type: integer, format: int64}
        nodes: {$ref: "#/components/schemas/Ids"}
        nextPageToken: {type: string, description: Empty on the last page}
        error: {$ref: "#/components/schemas/Error"}
        columns: {$ref: "#/components/schemas/Columns"}
    ListsReply:
      type: object
      required: [lists]
      properties:
        lists: {type: array, items: {$ref: "#/components/schemas/NodeList"}}
    DegreeReply:
      type: object
      required: [degree]
      properties:
        degree: {type: integer, format: int64}
    HasArcReply:
      type: object
      required: [exists]
      properties:
        exists: {type: boolean}
    NodePage:
      type: object
      required: [nodes, total, nextPageToken]
      properties:
        nodes: {$ref: "#/components/schemas/Ids"}
        total: {type: integer, format: int64}
        nextPageToken: {type: string, description: Empty on the last page}
        unknown: {$ref: "#/components/schemas/Ids"}
    NeighborhoodReply:
      type: object
      required: [levels, truncated, truncatedBy, sampled, nodeCount, arcCount]
      properties:
        levels: {type: array, items: {$ref: "#/components/schemas/Level"}}
        truncated: {type: boolean}
        truncatedBy: {type: string, enum: ["", nodes, arcs, time]}
        sampled: {type: boolean}
        nodeCount: {type: integer, format: int64}
        arcCount: {type: integer, format: int64}
        arcs: {$ref: "#/components/schemas/Arcs"}
        columns: {$ref: "#/components/schemas/Columns"}
        unknown: {$ref: "#/components/schemas/Ids"}
    Level:
      type: object
      required: [nodes, count]
      properties:
        nodes: {$ref: "#/components/schemas/Ids"}
        count: {type: integer, format: int64}
        degrees: {$ref: "#/components/schemas/Counts"}
        radii: {type: array, items: {type: number}}
        angles: {type: array, items: {type: number}}
    Arcs:
      type: object
      required: [sources, targets]
      properties:
        sources: {$ref: "#/components/schemas/Ids"}
        targets: {$ref: "#/components/schemas/Ids"}
    PathReply:
      type: object
      required: [nodes, truncated, truncatedBy]
      properties:
        nodes: {$ref: "#/components/schemas/Ids"}
        truncated: {type: boolean}
        truncatedBy: {type: string, enum: ["", nodes, arcs, time]}
        cost: {$ref: "#/components/schemas/Real"}
    RelatedReply:
      type: object
      required: [nodes, scores, errorBound, direction, truncated, truncatedBy]
      properties:
        nodes: {$ref: "#/components/schemas/Ids"}
        scores: {type: array, items: {$ref: "#/components/schemas/Real"}}
        errorBound: {type: number, description: The most that all of PageRank's scores fall short by}
        direction: {type: string, enum: [DIRECTION_OUT, DIRECTION_IN, DIRECTION_BOTH]}
        truncated: {type: boolean}
        truncatedBy: {type: string, enum: ["", nodes, arcs, time]}
        unknown: {$ref: "#/components/schemas/Ids"}
    TopReply:
      type: object
      required: [nodes, degrees]
      properties:
        nodes: {$ref: "#/components/schemas/Ids"}
        degrees: {$ref: "#/components/schemas/Counts"}
    DegreesReply:
      type: object
      required: [degrees, counts]
      properties:
        degrees: {$ref: "#/components/schemas/Counts"}
        counts: {$ref: "#/components/schemas/Counts"}
