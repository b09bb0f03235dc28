#include "ui/shell/inline_image.h"

void inline_image_kitty(const struct text *png, struct text *out)
{
    enum { CHUNK_BYTES = 3072 }; /* the protocol allows 4096 characters per chunk */
    for (size_t at = 0; at < png->length; at += CHUNK_BYTES) {
        bool more = at + CHUNK_BYTES < png->length;
        /* a=T shows the image, f=100 is PNG, and q=2 stops replies, which would look typed. */
        text_printf(out, "\033_G%sm=%d;", at ? "" : "a=T,f=100,q=2,", more);
        text_append_base64(out, png->bytes + at, more ? CHUNK_BYTES : png->length - at);
        text_append(out, "\033\\");
    }
}

void inline_image_iterm(const struct text *png, struct text *out)
{
    text_printf(out, "\033]1337;File=inline=1;size=%zu:", png->length);
    text_append_base64(out, png->bytes, png->length);
    text_append(out, "\a");
}
