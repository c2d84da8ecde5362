/* A d3d9.dll or d3d11.dll for the executable's folder. It passes everything on to the system's, and makes the
 * one mistake that the variable FAULT names. */
#include "device/d3d11/checksum.h"

#include <d3d11.h>
#include <d3d9.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_WORDS = 1024,
};

typedef void (*any_function)(void);

static IDirect3D9Vtbl real_d3d9;
static IDirect3DDevice9Vtbl real_device9;
static ID3D11DeviceVtbl real_device11;

static bool fault_is(const char *name)
{
    const char *fault = getenv("FAULT");
    return fault && strcmp(fault, name) == 0;
}

static any_function from_system(const char *path, const char *name)
{
    HMODULE module = LoadLibraryA(path);
    if (!module)
        abort();
    return (any_function)GetProcAddress(module, name);
}

/* Each instruction of our vertex shaders has two parameters. */
static HRESULT WINAPI create_vertex_shader(IDirect3DDevice9 *device, const DWORD *code,
                                           IDirect3DVertexShader9 **shader)
{
    const DWORD end = 0xffff;
    DWORD words[MOST_WORDS] = {code[0]};
    size_t i = 1;
    for (; code[i] != end; i += 3) {
        memcpy(&words[i], &code[i], 3 * sizeof *code);
        DWORD opcode = code[i] & D3DSI_OPCODE_MASK;
        if (opcode == D3DSIO_RCP && fault_is("opcode"))
            words[i] += D3DSIO_RSQ - D3DSIO_RCP;
        if (opcode == D3DSIO_RCP && fault_is("mask"))
            words[i + 1] |= D3DSP_WRITEMASK_ALL;
        if (opcode == D3DSIO_RCP && fault_is("negation"))
            words[i + 2] &= ~(DWORD)D3DSP_SRCMOD_MASK;
        if (opcode == D3DSIO_MOV && (code[i + 1] & D3DSP_REGNUM_MASK) == 1 && fault_is("move"))
            words[i + 1] |= D3DSPDM_SATURATE;
    }
    words[i] = end;
    return real_device9.CreateVertexShader(device, words, shader);
}

static HRESULT WINAPI draw_primitive(IDirect3DDevice9 *device, D3DPRIMITIVETYPE type, UINT first, UINT count)
{
    /* Windows does this in each process of a console that closes, the newest first. */
    if (fault_is("console-closes")) {
        any_function handle_event = from_system("kernel32.dll", "CtrlRoutine");
        (void)((DWORD(WINAPI *)(DWORD_PTR))handle_event)(CTRL_CLOSE_EVENT);
        ExitProcess(0);
    }
    return real_device9.DrawPrimitive(device, type, first, count - fault_is("drop"));
}

static HRESULT WINAPI create_device(IDirect3D9 *d3d, UINT adapter, D3DDEVTYPE type, HWND window, DWORD flags,
                                    D3DPRESENT_PARAMETERS *present, IDirect3DDevice9 **device)
{
    static IDirect3DDevice9Vtbl table;
    if (!(flags & D3DCREATE_FPU_PRESERVE))
        return E_FAIL;
    HRESULT result = real_d3d9.CreateDevice(d3d, adapter, type, window, flags, present, device);
    if (FAILED(result))
        return result;
    table = real_device9 = *(*device)->lpVtbl;
    table.CreateVertexShader = create_vertex_shader;
    table.DrawPrimitive = draw_primitive;
    (*device)->lpVtbl = &table;
    const DWORD sixty_four = 0x42800000; /* a default that the documents allow */
    return fault_is("large-points") ? table.SetRenderState(*device, D3DRS_POINTSIZE, sixty_four) : result;
}

IDirect3D9 *WINAPI Direct3DCreate9(UINT version)
{
    static IDirect3D9Vtbl table;
    any_function create = from_system("C:\\windows\\system32\\d3d9.dll", "Direct3DCreate9");
    IDirect3D9 *d3d = ((IDirect3D9 * (WINAPI *)(UINT)) create)(version);
    if (!d3d)
        return NULL;
    table = real_d3d9 = *d3d->lpVtbl;
    table.CreateDevice = create_device;
    d3d->lpVtbl = &table;
    return d3d;
}

static HRESULT WINAPI create_compute_shader(ID3D11Device *device, const void *code, SIZE_T size,
                                            ID3D11ClassLinkage *linkage, ID3D11ComputeShader **shader)
{
    const uint32_t rcp = 0x05000081; /* with two plain operands */
    const uint32_t sqrt = 0x0500004b;
    uint32_t words[MOST_WORDS];
    if (size > sizeof words)
        return E_FAIL;
    memcpy(words, code, size);
    for (size_t i = 0; i < size / sizeof *words; i++)
        if (words[i] == rcp && fault_is("opcode"))
            words[i] = sqrt;
    checksum_sign(words, size / sizeof *words);
    return real_device11.CreateComputeShader(device, words, size, linkage, shader);
}

/* NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name): the header's names are not ours */
HRESULT WINAPI D3D11CreateDevice(IDXGIAdapter *adapter, D3D_DRIVER_TYPE type, HMODULE software, UINT flags,
                                 const D3D_FEATURE_LEVEL *levels, UINT level_count, UINT version,
                                 ID3D11Device **device, D3D_FEATURE_LEVEL *level,
                                 ID3D11DeviceContext **context)
{
    /* Wine takes the table for that of the newest interface, so it is changed where it stands. */
    any_function create = from_system("C:\\windows\\system32\\d3d11.dll", "D3D11CreateDevice");
    HRESULT result = ((PFN_D3D11_CREATE_DEVICE)create)(adapter, type, software, flags, levels, level_count,
                                                       version, device, level, context);
    if (FAILED(result) || real_device11.CreateComputeShader)
        return result;
    ID3D11DeviceVtbl *table = (ID3D11DeviceVtbl *)(*device)->lpVtbl;
    DWORD protection = 0;
    if (!VirtualProtect(table, sizeof *table, PAGE_READWRITE, &protection))
        return E_FAIL;
    real_device11 = *table;
    table->CreateComputeShader = create_compute_shader;
    return result;
}

/* Wine's DXGI asks the first d3d11.dll of the process for this. */
HRESULT WINAPI D3D11CoreRegisterLayers(void)
{
    any_function call = from_system("C:\\windows\\system32\\d3d11.dll", "D3D11CoreRegisterLayers");
    return ((HRESULT(WINAPI *)(void))call)();
}
