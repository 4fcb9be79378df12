// Runs the Khronos glTF validator on a file. It prints the issues, and fails on an error or a warning.

import { readFileSync } from "node:fs";
import { validateBytes } from "gltf-validator";

const { issues, info } = await validateBytes(new Uint8Array(readFileSync(process.argv[2])));
for (const { code, pointer, message } of issues.messages.slice(0, 10)) {
  console.error(code, pointer, message);
}
console.log(`${info?.totalTriangleCount} triangles`);
process.exitCode = issues.numErrors + issues.numWarnings > 0 ? 1 : 0;
