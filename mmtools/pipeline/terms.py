"""Sets up the stage that turns words into terms: filters, normal forms and subwords."""

from mmtools.kernel.core.word_table import OwnedTable
from mmtools.kernel.terms.listing import ListTerms
from mmtools.kernel.terms.normalize import normalized
from mmtools.kernel.terms.subwords import Subwords
from mmtools.model.kernel_objects import trie_of
from mmtools.model.lexicon import MAX_ENTRY
from mmtools.model.model import Model, aliases_in, takes_unidic
from mmtools.pipeline.request import Request
from mmtools.pipeline.user import User
from mmtools.streams.encodings import to_bytes
from mmtools.tagsets import UNIDIC_BASE_FIELD

# The common Chinese surnames, without those that mostly start other words, such as 高 and 方.
SURNAMES = (
    "李王张刘陈杨赵黄周吴徐孙胡朱郭何罗郑梁谢宋唐许韩冯邓曹彭曾肖董袁潘蒋蔡杜叶程苏魏吕丁沈姚卢姜崔钟谭陆汪范廖贾夏韦傅"
    "邹孟熊秦邱江尹薛闫雷侯史陶黎贺顾毛郝龚邵钱戴莫孔汤温康施洪翟倪庄聂鲁焦戚穆柳岳伍殷祝乔赖庞樊葛俞詹梅纪欧耿林"
)


def listing_stage(model: Model | None, user: User, request: Request, spelling: str | None) -> ListTerms:
    """The model is needed for subwords alone. `spelling` is the label that stands for a word."""
    subwords = stop_terms = None
    if model and (request.search or request.full):
        is_chinese = model.sections.get("links.tags") == b"chinese"
        surnames = (
            trie_of(SURNAMES, aliases=aliases_in(model.sections)) if is_chinese and request.search else None
        )
        subwords = Subwords(model.trie(), user.entries(with_added=False), user.removed(), surnames)
    if request.stop_words and (request.lower or request.normalize or spelling):
        terms = (normalized(word, request.lower, request.normalize) for word in request.stop_words)
        stop_terms = OwnedTable({to_bytes(term): 1 for term in terms if term})
    stop_words = [word for word in request.stop_words if 0 < len(word) <= MAX_ENTRY]
    return ListTerms(
        spelling=spelling,
        lower=request.lower,
        normalize=request.normalize,
        drop_punctuation=request.drop_punctuation,
        min_length=request.min_length or 1,
        stop_words=trie_of(stop_words) if stop_words else None,
        stop_terms=stop_terms,
        subwords=subwords,
        full=request.full,
        base_field=UNIDIC_BASE_FIELD if model and request.lemmas and takes_unidic(model) else 0,
    )
