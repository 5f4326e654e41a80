// Runs before npm packs or links the project. A global install from git skips the development
// dependencies that the build needs, so they are fetched here if they are missing.
import { execSync } from "node:child_process";
import fs from "node:fs";

if (!fs.existsSync("node_modules/typescript")) {
  execSync("npm install --global=false --prefix . --include=dev --ignore-scripts --no-save", { stdio: "inherit" });
}
execSync("npm run build --global=false --prefix .", { stdio: "inherit" });
