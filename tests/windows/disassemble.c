/* Prints what Wine's D3DDisassemble reads in each DXBC file whose path is a line of standard input. */
#define COBJMACROS
#include <d3dcompiler.h>
#include <stdio.h>
#include <string.h>

int main(void)
{
    char path[1024];
    while (fgets(path, sizeof path, stdin)) {
        path[strcspn(path, "\r\n")] = '\0';
        FILE *file = fopen(path, "rb");
        if (!file)
            return 2;
        char bytes[4096];
        size_t size = fread(bytes, 1, sizeof bytes, file);
        ID3DBlob *text = NULL;
        if (fclose(file) != 0 || FAILED(D3DDisassemble(bytes, size, 0, NULL, &text)))
            return 1;
        printf("%.*s\f", (int)ID3D10Blob_GetBufferSize(text),
               (const char *)ID3D10Blob_GetBufferPointer(text));
        ID3D10Blob_Release(text);
    }
    return 0;
}
