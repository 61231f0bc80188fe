import { Duration, type Stack } from 'aws-cdk-lib';
import { Certificate } from 'aws-cdk-lib/aws-certificatemanager';
import * as cloudfront from 'aws-cdk-lib/aws-cloudfront';
import { FunctionUrlOrigin } from 'aws-cdk-lib/aws-cloudfront-origins';
import type { IFunctionUrl } from 'aws-cdk-lib/aws-lambda';

export interface Domain {
  name: string;
  /** Of a certificate in us-east-1, the only region from which CloudFront takes one. */
  certificateArn: string;
}

/** Carries the public host name. A setting cannot, as the function must exist before the distribution has a name. */
export const HOST_HEADER = 'x-forwarded-host';

/**
 * Overwrites any forwarded host that a client sent, which could otherwise end up in a cached page. Copies a write's
 * conditions to headers that CloudFront leaves alone: if `If-None-Match: *` were lost, a PUT that should only create a
 * file would replace it.
 */
const ON_REQUEST = `function handler(event) {
  var request = event.request;
  request.headers['${HOST_HEADER}'] = { value: request.headers.host.value };
  var isRead = request.method === 'GET' || request.method === 'HEAD';
  ['if-match', 'if-none-match'].forEach(function (name) {
    if (request.headers[name] && !isRead) request.headers['x-dita-edge-' + name] = request.headers[name];
    else delete request.headers['x-dita-edge-' + name];
  });
  return request;
}`;

/** The long lifetime is for CloudFront alone: the caches further on are not purged. */
const ON_RESPONSE = `function handler(event) {
  var header = event.response.headers['cache-control'];
  if (header) header.value = header.value.replace(/, s-maxage=[0-9]+/, '');
  return event.response;
}`;

/** With any cookie in its policy, CloudFront gives up conditional GETs and request collapsing. So only sign-in adds this. */
const SESSION_COOKIE = '__Host-dita-edge-session';

/** CloudFront keeps these for ten seconds unless told otherwise, most of them even despite `no-store`. */
const CACHED_ERRORS = [400, 403, 404, 405, 414, 500, 501, 502, 503, 504];

export function createDistribution(
  stack: Stack,
  url: IFunctionUrl,
  readTimeout: Duration,
  { domain, hasSignIn }: { domain?: Domain; hasSignIn: boolean },
): cloudfront.Distribution {
  const edgeFunction = (id: string, code: string) =>
    new cloudfront.Function(stack, id, {
      code: cloudfront.FunctionCode.fromInline(code),
      runtime: cloudfront.FunctionRuntime.JS_2_0,
    });
  const distribution = new cloudfront.Distribution(stack, 'Cdn', {
    defaultBehavior: {
      origin: new FunctionUrlOrigin(url, { readTimeout }),
      allowedMethods: cloudfront.AllowedMethods.ALLOW_ALL,
      viewerProtocolPolicy: cloudfront.ViewerProtocolPolicy.REDIRECT_TO_HTTPS,
      cachePolicy: createCachePolicy(stack, hasSignIn),
      originRequestPolicy: createOriginRequestPolicy(stack),
      responseHeadersPolicy: createResponseHeadersPolicy(stack),
      functionAssociations: [
        { function: edgeFunction('PassHost', ON_REQUEST), eventType: cloudfront.FunctionEventType.VIEWER_REQUEST },
        { function: edgeFunction('OnResponse', ON_RESPONSE), eventType: cloudfront.FunctionEventType.VIEWER_RESPONSE },
      ],
    },
    errorResponses: CACHED_ERRORS.map((httpStatus) => ({ httpStatus, ttl: Duration.seconds(0) })),
    httpVersion: cloudfront.HttpVersion.HTTP2_AND_3,
    ...(domain && {
      domainNames: [domain.name],
      certificate: Certificate.fromCertificateArn(stack, 'Certificate', domain.certificateArn),
      minimumProtocolVersion: cloudfront.SecurityPolicyProtocol.TLS_V1_2_2021,
    }),
  });
  const resource = distribution.node.defaultChild as cloudfront.CfnDistribution;
  resource.addPropertyOverride('DistributionConfig.CacheTagConfig', { HeaderName: 'Cache-Tag' });
  return distribution;
}

function createOriginRequestPolicy(stack: Stack): cloudfront.OriginRequestPolicy {
  return new cloudfront.OriginRequestPolicy(stack, 'OriginRequestPolicy', {
    // A function URL only answers to its own host name.
    headerBehavior: cloudfront.OriginRequestHeaderBehavior.denyList('host'),
    queryStringBehavior: cloudfront.OriginRequestQueryStringBehavior.all(),
    // Those in the cache policy are forwarded all the same.
    cookieBehavior: cloudfront.OriginRequestCookieBehavior.none(),
  });
}

/**
 * A function URL renames `WWW-Authenticate`, and no edge function runs for a 401 to rename it back. So every response
 * gets the app's one challenge, as RFC 9110 allows.
 */
function createResponseHeadersPolicy(stack: Stack): cloudfront.ResponseHeadersPolicy {
  return new cloudfront.ResponseHeadersPolicy(stack, 'ResponseHeadersPolicy', {
    customHeadersBehavior: { customHeaders: [{ header: 'WWW-Authenticate', value: 'Bearer', override: false }] },
  });
}

function createCachePolicy(stack: Stack, hasSignIn: boolean): cloudfront.CachePolicy {
  return new cloudfront.CachePolicy(stack, 'CachePolicy', {
    // With a minimum above zero, CloudFront would keep even `private` and `no-store` responses.
    minTtl: Duration.seconds(0),
    defaultTtl: Duration.seconds(0),
    maxTtl: Duration.days(365),
    // CloudFront ignores `Vary`, so whatever chooses the response must be in the key.
    headerBehavior: cloudfront.CacheHeaderBehavior.allowList('Authorization', 'Accept', HOST_HEADER),
    cookieBehavior: hasSignIn
      ? cloudfront.CacheCookieBehavior.allowList(SESSION_COOKIE)
      : cloudfront.CacheCookieBehavior.none(),
    queryStringBehavior: cloudfront.CacheQueryStringBehavior.all(),
    enableAcceptEncodingGzip: true,
    enableAcceptEncodingBrotli: true,
  });
}
