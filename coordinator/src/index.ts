export { type Coordinator, type CoordinatorOptions, startCoordinator } from './coordinator.ts'
export type { JobAction } from './http/job-routes.ts'
export type {
  ImageFormat,
  InviteSummary,
  JobSummary,
  NewInvite,
  NewToken,
  NodeSummary,
  RenderOptions,
  Report,
  Submission,
  TokenSummary,
} from './http/schemas.ts'
