export { type DaemonOptions, runDaemon } from './daemon/daemon.ts'
