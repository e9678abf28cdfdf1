import { suite } from "../../vitest.config.ts"

export default suite({ include: ["test/servers/*.test.ts"], globalSetup: ["test/servers/global-setup.ts"] })
