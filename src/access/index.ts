// Who may see and change what. The `Gate` decides that once for each request, and gives handlers a `GroupView`.

export { Admission, type Releases, type Writer } from './admission.js';
export { type Caller, identify, isMember, readerWith } from './caller.js';
export type { StoredFile } from './files.js';
export { FullView } from './full-view.js';
export { Gate, type GroupVersion, type VisibleGroup, withoutRelease } from './gate.js';
export { prepareToGoLive } from './going-live.js';
export { MemberDirectory } from './member-directory.js';
export type { Member } from './members.js';
export type { Expectation } from './prefetch.js';
export { isSafeUrl } from './readers/issuer.js';
export { hasCredentials, type Session } from './readers/session.js';
export { SignIn, type SignInStep } from './readers/sign-in.js';
export { ReaderTokens } from './readers/tokens.js';
export { GroupView, type ListedDocument } from './view.js';
