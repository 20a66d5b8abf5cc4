/* FMI's logger is variadic, and stable Rust cannot define such a function. */

#include <stdarg.h>
#include <stdio.h>

/* In logger.rs. */
void saf_keep_message(void *log, int status, const char *category, const char *text);

void saf_logger(void *log, const char *instance, int status, const char *category,
                const char *format, ...) {
    char text[4096] = "";
    (void)instance;
    if (format != NULL) {
        va_list arguments;
        va_start(arguments, format);
        /* Older Windows runtimes do not end a text that they cut short. */
        vsnprintf(text, sizeof text - 1, format, arguments);
        va_end(arguments);
    }
    saf_keep_message(log, status, category, text);
}
