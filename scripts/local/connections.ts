import { Agent, setGlobalDispatcher } from 'undici';

/*
 * workerd closes an idle connection after five seconds, counted from before the last request's work. Node's `fetch`
 * keeps one for four, so after a slow request it could send on a connection that is being closed.
 */
setGlobalDispatcher(new Agent({ keepAliveTimeout: 250 }));
