export interface Finding {
  level: 'ok' | 'warning' | 'problem'
  subject: string
  detail?: string
}
