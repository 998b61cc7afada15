/** The members that every error may have (RFC 9457). */
export interface Problem_ {
  title: string;
  detail?: string;
  instance?: string;
  code?: string;
  error_id?: string;
  errors?: { detail: string; pointer?: string; code?: string }[];
}
