import fs from "node:fs"
import net from "node:net"
import os from "node:os"
import tls from "node:tls"
import type { Platform } from "@pgbarge/core/internal"

export const platform: Platform = { env: process.env, fs, net, os, tls }
