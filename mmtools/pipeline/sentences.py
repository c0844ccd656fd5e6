"""Sets up the stage that finds sentences."""

from mmtools.kernel.terms.sentences import CARRIES_ON, CARRIES_ON_ALONE, STARTS_ANEW, Sentences

# What may follow a quotation or a question, of at most four characters. The longest that fits counts.
FOLLOWERS = {
    CARRIES_ON: (
        "と って っと の が を に など なんて みたい くらい ぐらい じゃなく です でした だった だと である"
        " 的 等 之类 之類"
    ),
    CARRIES_ON_ALONE: "は も で や へ か だ から まで より",  # before more hiragana, these start other words
    STARTS_ANEW: (
        "ところ とて とっても とにかく とりあえ とりわけ ともかく ともあれ ときどき ときに とうとう となり"
        " とくに とたん とんでも とびきり のち のんびり がんば がっかり にもかか にこ にわか にっこり"
        " ですから ですが ですので ですね ですよ だったら だとした であるか"
        " 的确 的確 等到 等你 等我 等他 等她 等一 等等 等着 等著"
    ),
}
ABBREVIATIONS = (
    "Mr Mrs Ms Dr Prof St Mt Jr Sr No no Vol vol Fig fig Eq pp vs cf al Co Inc Ltd Corp feat ver Ver"
)


def sentence_stage() -> Sentences:
    """It needs no model."""
    followers = {word.encode(): effect for effect, words in FOLLOWERS.items() for word in words.split()}
    return Sentences(followers, ABBREVIATIONS.encode().split())
