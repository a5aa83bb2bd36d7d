import { openAsBlob } from 'node:fs'
import type {
  ImageFormat,
  InviteSummary,
  JobAction,
  JobSummary,
  NewInvite,
  NewToken,
  NodeSummary,
  Report,
  Submission,
  TokenSummary,
} from '@idlelight/coordinator'
import type { Role } from '@idlelight/protocol'
import { HttpClient } from './http-client.ts'

/** The routes of a coordinator's HTTP API. */
export class ApiClient extends HttpClient {
  jobs(): Promise<JobSummary[]> {
    return this.json('GET', 'jobs')
  }

  nodes(): Promise<NodeSummary[]> {
    return this.json('GET', 'nodes')
  }

  release(id: string): Promise<NodeSummary> {
    return this.json('POST', `nodes/${encodeURIComponent(id)}/release`)
  }

  missingFiles(hashes: string[]): Promise<string[]> {
    return this.json('POST', 'files/missing', hashes)
  }

  async upload(hash: string, path: string): Promise<void> {
    await this.request('PUT', `files/${hash}`, await openAsBlob(path))
  }

  submit(submission: Submission): Promise<JobSummary> {
    return this.json('POST', 'jobs', submission)
  }

  job(id: string): Promise<JobSummary> {
    return this.json('GET', `jobs/${encodeURIComponent(id)}`)
  }

  act(id: string, action: JobAction): Promise<JobSummary> {
    return this.json('POST', `jobs/${encodeURIComponent(id)}/${action}`)
  }

  setPriority(id: string, priority: number): Promise<JobSummary> {
    return this.json('POST', `jobs/${encodeURIComponent(id)}/priority`, { priority })
  }

  remove(id: string): Promise<JobSummary> {
    return this.json('DELETE', `jobs/${encodeURIComponent(id)}`)
  }

  report(id: string): Promise<Report> {
    return this.json('GET', `jobs/${id}/report`)
  }

  image(id: string, format: ImageFormat): Promise<Buffer> {
    return this.request('GET', `jobs/${id}/image.${format}`)
  }

  tokens(): Promise<TokenSummary[]> {
    return this.json('GET', 'tokens')
  }

  createToken(name: string, role: Role): Promise<NewToken> {
    return this.json('POST', 'tokens', { name, role })
  }

  revokeToken(id: string): Promise<TokenSummary> {
    return this.json('DELETE', `tokens/${encodeURIComponent(id)}`)
  }

  invites(): Promise<InviteSummary[]> {
    return this.json('GET', 'invites')
  }

  createInvite(name: string, expiresInSeconds?: number): Promise<NewInvite> {
    return this.json('POST', 'invites', { name, expiresInSeconds })
  }

  revokeInvite(id: string): Promise<InviteSummary> {
    return this.json('DELETE', `invites/${encodeURIComponent(id)}`)
  }
}
