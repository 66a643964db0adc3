//! JSON Web Tokens from one OpenID Connect issuer.

mod keys;

use jiff::Timestamp;
use jsonwebtoken::errors::ErrorKind;
use jsonwebtoken::{AlgorithmFamily, Validation};
use muster_api::{Error, reference};
use serde_json::Value;

use crate::tls::ClientFiles;
use crate::{Caller, Roles, unauthenticated};
use keys::{Key, Keys};

/// How far the issuer's clock may be ahead. A token that has expired gets no such grace.
const CLOCK_TOLERANCE_S: u64 = 60;

#[derive(Clone)]
pub struct OidcConfig {
    pub issuer: String,
    pub audience: String,
    /// The key set's URL or file. Without it, the issuer is asked where that is.
    pub keys: Option<String>,
    /// A claim's name, or a path to it with dots between.
    pub roles_claim: String,
}

pub struct Oidc {
    config: OidcConfig,
    keys: Keys,
}

pub struct Verified {
    pub caller: Caller,
    pub expires: Timestamp,
    /// The key that signed it, as its key set has it.
    key: Value,
}

fn refusal(error: &ErrorKind) -> Error {
    unauthenticated(match error {
        ErrorKind::ExpiredSignature => "the token has expired".to_owned(),
        ErrorKind::ImmatureSignature => "the token is not valid yet".to_owned(),
        ErrorKind::InvalidAudience => "the token is for another audience".to_owned(),
        ErrorKind::InvalidIssuer => "the token is from another issuer".to_owned(),
        ErrorKind::MissingRequiredClaim(claim) => format!("the token lacks the claim {claim}"),
        _ => "the token is malformed, or is not signed by a key of the issuer".to_owned(),
    })
}

impl Oidc {
    pub fn new(config: OidcConfig, trust: ClientFiles) -> anyhow::Result<Self> {
        Ok(Self { keys: Keys::new(&config, trust)?, config })
    }

    pub async fn verify(&self, token: &str) -> Result<Verified, Error> {
        let header = jsonwebtoken::decode_header(token).map_err(|_| unauthenticated("the token is malformed, or is not signed by one of RS256 to RS512, PS256 to PS512, ES256, ES384 and EdDSA"))?;
        // With a shared-secret algorithm, a public key would do as the secret.
        if header.alg.family() == AlgorithmFamily::Hmac {
            return Err(refusal(&ErrorKind::InvalidAlgorithm));
        }
        let mut validation = Validation::new(header.alg);
        validation.set_issuer(&[&self.config.issuer]);
        validation.set_audience(&[&self.config.audience]);
        validation.set_required_spec_claims(&["exp", "iss", "aud", "sub"]);
        (validation.validate_nbf, validation.leeway) = (true, CLOCK_TOLERANCE_S);

        let check = |keys: Vec<Key>| {
            let mut failure = ErrorKind::InvalidSignature;
            for key in keys.into_iter().filter(|key| key.decoding.family() == header.alg.family()) {
                match jsonwebtoken::decode::<Value>(token, &key.decoding, &validation) {
                    Ok(verified) => return Ok((verified.claims, key.source)),
                    Err(error) if failure == ErrorKind::InvalidSignature => failure = error.into_kind(),
                    Err(_) => {}
                }
            }
            Err(failure)
        };
        let mut checked = check(self.keys.named(header.kid.as_deref()).await?);
        // With no key id, nothing else tells that the key is a new one.
        if header.kid.is_none() && checked == Err(ErrorKind::InvalidSignature) {
            self.keys.refresh().await;
            checked = check(self.keys.named(None).await?);
        }
        let (claims, key) = checked.map_err(|failure| refusal(&failure))?;
        self.read(&claims, key)
    }

    fn read(&self, claims: &Value, key: Value) -> Result<Verified, Error> {
        let subject = reference::key(claims["sub"].as_str().unwrap_or_default())
            .map_err(|_| unauthenticated("the token's subject is empty or too long"))?;
        let seconds = claims["exp"].to_string().split('.').next().and_then(|seconds| seconds.parse().ok());
        let expires = seconds
            .and_then(|seconds| Timestamp::from_second(seconds).ok())
            .ok_or_else(|| refusal(&ErrorKind::InvalidToken))?;
        let name = &self.config.roles_claim;
        let claim =
            claims.get(name).unwrap_or_else(|| name.split('.').fold(claims, |inner, name| &inner[name]));
        let names = claim
            .as_array()
            .map_or(std::slice::from_ref(claim), Vec::as_slice)
            .iter()
            .filter_map(Value::as_str)
            .flat_map(str::split_whitespace);
        // An issuer's roles are for many systems, and none of its users is a process of the cluster.
        let roles = names
            .filter_map(|name| name.parse().ok())
            .filter(|role| *role != Roles::PEER)
            .fold(Roles::NONE, Roles::and);
        Ok(Verified { caller: Caller { name: format!("oidc:{subject}").into(), roles }, expires, key })
    }

    pub fn still_has_key_of(&self, verified: &Verified) -> bool {
        self.keys.has(&verified.key)
    }
}
