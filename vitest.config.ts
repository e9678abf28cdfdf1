import { fileURLToPath } from "node:url"
import { defineConfig } from "vitest/config"

const source = (path: string): string => fileURLToPath(new URL(`./packages/${path}`, import.meta.url))

export default defineConfig({
  resolve: {
    alias: [
      { find: "@pgbarge/core/internal", replacement: source("core/src/internal.ts") },
      { find: "@pgbarge/core/contracts", replacement: source("core/src/contracts/index.ts") },
      { find: /^@pgbarge\/([a-z0-9]+)$/, replacement: source("$1/src/index.ts") },
      { find: /^pgbarge$/, replacement: source("pgbarge/src/index.ts") },
    ],
  },
  test: {
    include: ["packages/*/test/**/*.test.ts", "test/**/*.test.ts"],
    globalSetup: ["test/support/global-setup.ts"],
    env: { AWS_EC2_METADATA_DISABLED: "true" },
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
})
