// Makes the calls listed on standard input through connect-node, and prints their outcomes.
import { readFileSync } from "node:fs";
import { fromJson, toJson } from "@bufbuild/protobuf";
import { Code, createClient } from "@connectrpc/connect";
import { createConnectTransport } from "@connectrpc/connect-node";
import { GraphService } from "./hyperfast/v1/graph_pb.js";

const { transport, calls } = JSON.parse(readFileSync(0, "utf8"));
const client = createClient(
  GraphService,
  createConnectTransport({ ...transport, httpVersion: "1.1", jsonOptions: { ignoreUnknownFields: false } }),
);

const outcomes = [];
for (const [name, request] of calls) {
  const { input, output, localName } = GraphService.methods.find((method) => method.name === name);
  try {
    outcomes.push(toJson(output, await client[localName](fromJson(input, request))));
  } catch (error) {
    outcomes.push({ code: Code[error.code], message: error.rawMessage });
  }
}
console.log(JSON.stringify(outcomes));
