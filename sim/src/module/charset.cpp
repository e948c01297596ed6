#include "module/charset.hpp"

#include <string_view>

namespace lcdsim {
namespace {

// Sixteen codes a line. Where Unicode has no such character, a near one stands in.
constexpr std::u16string_view a00 =
    u"⓪①②③④⑤⑥⑦⓪①②③④⑤⑥⑦"
    u"                "
    u" !\"#$%&'()*+,-./"
    u"0123456789:;<=>?"
    u"@ABCDEFGHIJKLMNO"
    u"PQRSTUVWXYZ[¥]^_"
    u"`abcdefghijklmno"
    u"pqrstuvwxyz{|}→←"
    u"                "
    u"                "
    u" ｡｢｣､･ｦｧｨｩｪｫｬｭｮｯ"
    u"ｰｱｲｳｴｵｶｷｸｹｺｻｼｽｾｿ"
    u"ﾀﾁﾂﾃﾄﾅﾆﾇﾈﾉﾊﾋﾌﾍﾎﾏ"
    u"ﾐﾑﾒﾓﾔﾕﾖﾗﾘﾙﾚﾛﾜﾝﾞ°" // DF is the handakuten, but nearly always means degrees
    u"αäβεμσρg√⁻jˣ¢£ñö"
    u"pqθ∞ΩüΣπẍy千万円÷ █";

constexpr std::u16string_view a02 = u"⓪①②③④⑤⑥⑦⓪①②③④⑤⑥⑦"
                                    u"▶◀“”⇈⇊●↵↑↓→←≤≥▲▼"
                                    u" !\"#$%&'()*+,-./"
                                    u"0123456789:;<=>?"
                                    u"@ABCDEFGHIJKLMNO"
                                    u"PQRSTUVWXYZ[\\]^_"
                                    u"`abcdefghijklmno"
                                    u"pqrstuvwxyz{|}~⌂"
                                    u"БДЖЗИЙЛПУЦЧШЩЪЫЭ"
                                    u"α♪ΓπΣσ♬τ⍾ΘΩδ∞♥ε∩"
                                    u"‖¡¢£¤¥¦§ƒ©ª«ЮЯ®‘"
                                    u"°±²³₧µ¶·ω¹º»¼½¾¿"
                                    u"ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏ"
                                    u"ÐÑÒÓÔÕÖ×ΦÙÚÛÜÝÞß"
                                    u"àáâãäåæçèéêëìíîï"
                                    u"ðñòóôõö÷φùúûüýþÿ";

static_assert(a00.size() == 256 && a02.size() == 256);

} // namespace

std::string to_unicode(Font font, std::uint8_t code) {
    const unsigned point = (font == Font::a02 ? a02 : a00)[code];
    const auto byte = [](unsigned bits) { return static_cast<char>(bits); };
    if (point < 0x80)
        return {byte(point)};
    if (point < 0x800)
        return {byte(0xC0 | point >> 6), byte(0x80 | (point & 0x3F))};
    return {byte(0xE0 | point >> 12), byte(0x80 | (point >> 6 & 0x3F)), byte(0x80 | (point & 0x3F))};
}

} // namespace lcdsim
