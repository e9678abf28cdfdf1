import { fileURLToPath } from "node:url"
import { configDefaults, type TestUserConfig, type ViteUserConfig } from "vitest/config"

const source = (path: string): string => fileURLToPath(new URL(`./packages/${path}`, import.meta.url))

/** What the suites share. Those that need more than `npm test` sets up have a configuration in their own folder. */
export const suite = (test: TestUserConfig): ViteUserConfig => ({
  root: import.meta.dirname,
  resolve: {
    alias: [
      { find: "@pgbarge/core/internal", replacement: source("core/src/internal.ts") },
      { find: "@pgbarge/core/contracts", replacement: source("core/src/contracts/index.ts") },
      { find: /^@pgbarge\/([a-z0-9]+)$/, replacement: source("$1/src/index.ts") },
      { find: /^pgbarge$/, replacement: source("pgbarge/src/index.ts") },
    ],
  },
  test: {
    env: { AWS_EC2_METADATA_DISABLED: "true" },
    reporters: ["minimal"],
    silent: "passed-only",
    testTimeout: 60_000,
    hookTimeout: 60_000,
    ...test,
  },
})

/** They need only the usual servers, but would take `npm test` past five minutes. */
export const longSuites = ["test/docs/{examples,types}.test.ts", "test/faults/chaos.test.ts"]

export default suite({
  include: ["packages/*/test/**/*.test.ts", "test/**/*.test.ts"],
  exclude: [...configDefaults.exclude, ...longSuites, "test/{servers,citus,packaging,compatibility}/**"],
  globalSetup: ["test/support/global-setup.ts"],
  // Vitest would leave a core free, but these tests mostly wait for their servers.
  maxWorkers: "100%",
})
