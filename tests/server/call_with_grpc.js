// Makes the calls listed on standard input through @grpc/grpc-js, and prints their outcomes.
import { readFileSync } from "node:fs";
import grpc from "@grpc/grpc-js";
import loader from "@grpc/proto-loader";

const { proto, address, calls } = JSON.parse(readFileSync(0, "utf8"));
const definition = loader.loadSync(proto, { longs: String, enums: String });
const { GraphService } = grpc.loadPackageDefinition(definition).hyperfast.v1;
const client = new GraphService(address, grpc.credentials.createInsecure(), { "grpc.enable_http_proxy": 0 });

async function replies(name, request) {
  if (client[name].responseStream) return client[name](request).toArray();
  return new Promise((resolve, reject) => {
    client[name](request, (error, reply) => (error ? reject(error) : resolve([reply])));
  });
}

const outcomes = await Promise.all(
  calls.map(([name, request]) => replies(name, request).catch((error) => [error.code, error.details])),
);
client.close();
console.log(JSON.stringify(outcomes));
