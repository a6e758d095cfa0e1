//! The version ranges of `typesVersions` and `types@` conditions, in TypeScript's grammar. Prereleases count as releases.

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Version([u32; 3]);

impl Version {
    /// For a project that has no TypeScript.
    pub const DEFAULT: Version = Version([6, 0, 3]);

    pub fn parse(text: &str) -> Option<Version> {
        numbers(text)?.try_into().ok().map(Version)
    }

    /// A range that does not parse holds nothing.
    pub fn is_in(self, range: &str) -> bool {
        let alternatives: Option<Vec<bool>> = range.split("||").map(|it| self.meets_all(it)).collect();
        alternatives.is_some_and(|results| results.contains(&true))
    }

    fn meets_all(self, conditions: &str) -> Option<bool> {
        let words: Vec<&str> = conditions.split_whitespace().collect();
        if let [low, "-", high] = words[..] {
            return Some(self.meets(">=", low)? & self.meets("<=", high)?);
        }
        words.iter().try_fold(true, |so_far, word| {
            let bound = word.trim_start_matches(['<', '>', '=', '~', '^']);
            Some(so_far & self.meets(&word[..word.len() - bound.len()], bound)?)
        })
    }

    /// A bound such as `5.1` stands for every `5.1.x`, so only as many numbers are compared as it has.
    fn meets(self, operator: &str, bound: &str) -> Option<bool> {
        let bound = numbers(bound)?;
        let order = self.0[..bound.len()].cmp(&bound);
        let shares = |count: usize| self.0.iter().zip(&bound).take(count).all(|(own, other)| own == other);
        Some(match operator {
            "" | "=" => order.is_eq(),
            "<" => order.is_lt(),
            "<=" => order.is_le(),
            ">" => order.is_gt(),
            ">=" => order.is_ge(),
            "~" => order.is_ge() && shares(2),
            "^" => order.is_ge() && shares(1),
            _ => return None,
        })
    }
}

/// Those before any wildcard.
fn numbers(version: &str) -> Option<Vec<u32>> {
    let parts = version.split(['-', '+']).next()?.splitn(3, '.');
    parts.take_while(|part| !matches!(*part, "*" | "x" | "X")).map(|part| part.parse().ok()).collect()
}

#[cfg(test)]
mod tests {
    use super::Version;

    #[test]
    fn a_partial_bound_stands_for_all_its_versions() {
        let version = Version::parse("5.4.2-beta").unwrap();
        for range in ["*", "", "5", "5.x", "<=5.4", ">=5.4", ">5.3", "~5.4.1", "^5.1", "4 - 5.4", "<4 || >=5 <6"] {
            assert!(version.is_in(range), "{range}");
        }
        for range in [">5.4", "<5.4", "~5.3", "^4", "5.4.1", ">=5 <5.4", ">*", ">= 5", "latest || 5"] {
            assert!(!version.is_in(range), "{range}");
        }
    }
}
