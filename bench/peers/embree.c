/* Times rtcIntersect1 with Embree's default settings.
 * Usage: embree TRIANGLES RAYS DISTANCES SLICE. Reads nine floats a triangle and eight a ray. For each line on
 * standard input it traces all rays, writes their distances, and prints the seconds that each slice took. */
#include <embree3/rtcore.h>
#include <math.h>
#include <pmmintrin.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static float *read_floats(const char *path, size_t *count) {
  FILE *file = fopen(path, "rb");
  if (!file) perror(path), exit(1);
  fseek(file, 0, SEEK_END);
  *count = ftell(file) / sizeof(float);
  rewind(file);
  /* Embree reads vertices 16 bytes at a time. */
  float *floats = calloc(*count + 1, sizeof(float));
  if (fread(floats, sizeof(float), *count, file) != *count) perror(path), exit(1);
  fclose(file);
  return floats;
}

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + 1e-9 * time.tv_nsec;
}

static RTCScene build_scene(float *corners, size_t triangles) {
  RTCDevice device = rtcNewDevice("threads=1");
  RTCGeometry mesh = rtcNewGeometry(device, RTC_GEOMETRY_TYPE_TRIANGLE);
  rtcSetSharedGeometryBuffer(mesh, RTC_BUFFER_TYPE_VERTEX, 0, RTC_FORMAT_FLOAT3, corners, 0, 12, 3 * triangles);
  unsigned *indices = rtcSetNewGeometryBuffer(mesh, RTC_BUFFER_TYPE_INDEX, 0, RTC_FORMAT_UINT3, 12, triangles);
  for (size_t corner = 0; corner < 3 * triangles; corner++) indices[corner] = corner;
  rtcCommitGeometry(mesh);
  RTCScene scene = rtcNewScene(device);
  rtcAttachGeometry(scene, mesh);
  rtcCommitScene(scene);
  return scene;
}

static void trace(RTCScene scene, const float *rays, size_t count, float *distances) {
  struct RTCIntersectContext context;
  rtcInitIntersectContext(&context);
  for (size_t index = 0; index < count; index++) {
    const float *ray = rays + 8 * index;
    struct RTCRayHit query = {
        .ray = {.org_x = ray[0], .org_y = ray[1], .org_z = ray[2],
                .dir_x = ray[4], .dir_y = ray[5], .dir_z = ray[6], .tfar = INFINITY, .mask = -1},
        .hit = {.geomID = RTC_INVALID_GEOMETRY_ID},
    };
    rtcIntersect1(scene, &context, &query);
    distances[index] = query.ray.tfar;
  }
}

int main(int argc, char **argv) {
  if (argc != 5) return 2;
  /* As Embree's manual asks, for speed. */
  _MM_SET_FLUSH_ZERO_MODE(_MM_FLUSH_ZERO_ON);
  _MM_SET_DENORMALS_ZERO_MODE(_MM_DENORMALS_ZERO_ON);
  size_t corner_floats, ray_floats;
  float *corners = read_floats(argv[1], &corner_floats);
  float *rays = read_floats(argv[2], &ray_floats);
  float *distances = calloc(ray_floats / 8, sizeof(float));
  RTCScene scene = build_scene(corners, corner_floats / 9);
  printf("%s\n", RTC_VERSION_STRING);
  fflush(stdout);

  while (getchar() == '\n') {
    size_t count = ray_floats / 8, slice = atoi(argv[4]);
    for (size_t first = 0; first < count; first += slice) {
      double start = now();
      trace(scene, rays + 8 * first, count - first < slice ? count - first : slice, distances + first);
      printf("%.9f ", now() - start);
    }
    FILE *file = fopen(argv[3], "wb");
    fwrite(distances, sizeof(float), ray_floats / 8, file);
    fclose(file);
    printf("\n");
    fflush(stdout);
  }
  return 0;
}
